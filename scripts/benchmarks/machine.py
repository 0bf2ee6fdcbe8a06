"""What a benchmark ran on."""

import os
import platform
import re
from pathlib import Path


def hardware() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    processor = named[1] if named else platform.processor() or platform.machine()
    return f"{processor}, {os.cpu_count()} logical cores, {platform.system()}, Python {platform.python_version()}"
