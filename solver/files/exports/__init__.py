"""The CSV files, workbooks and report that are made from a plan."""
