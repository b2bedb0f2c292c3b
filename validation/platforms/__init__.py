"""The package on Linux for ARM and on Windows, both emulated: ``python -m validation.platforms``."""
