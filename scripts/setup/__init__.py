"""What prepares a checkout: its virtual environment, Quarto, and the drivers with which git handles notebooks."""
