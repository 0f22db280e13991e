"""The screens that fill the terminal: a module or a package for each."""
