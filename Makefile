# The recipes are in scripts/targets.py, so that a system without make runs the same code. `make help` lists them.
# Every target makes .venv if it is missing and installs what it needs, at the versions in constraints.txt.
# PYTHON=python3.13 chooses the Python from which .venv is made. It is a path, which may have spaces, or a command.
PYTHON ?= $(shell test -x .venv/bin/python && echo .venv/bin/python || echo python3)
export START_WITH := $(PYTHON)

TARGETS := demo test coverage lab export format folds outputs hooks quarto readme docs preview serve \
	browser-test packaging-test setup-test experiments bench help

.PHONY: $(TARGETS)
.NOTPARALLEL:

# With exec, ending make ends a server too. Settings such as NB=path reach the script through the environment.
$(TARGETS):
	@if [ -f "$$START_WITH" ]; then set -- "$$START_WITH"; else set -- $$START_WITH; fi; \
	command -v "$$1" >/dev/null || { echo "There is no $$START_WITH. Name your Python with PYTHON=." >&2; exit 1; }; \
	exec "$$@" scripts/make.py $@
