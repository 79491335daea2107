"""The algorithms of Jain and Kaczmarczyk, one a module."""
