"""Finding the table in a grid, and what each of its columns holds."""
