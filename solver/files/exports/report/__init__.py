"""report.html: one printable page for a manager, with no script and no other file."""
