"""Reading single cells: dates, times, zones, numbers and days of the week."""
