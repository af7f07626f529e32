"""Reading schedules as planners have them. docs/reference/input-files.md lists the forms.

`reader.read_schedule` takes a file from bytes to a schedule in four steps:

1. `formats/` turns the bytes into a `Sheet`, a grid of text that knows nothing of flights.
2. `columns/` finds the sheet's header row and what each column holds, which makes a `Table`.
3. `rows/` turns the table's rows into flights, and checks the unused columns against them.
   It parses dates, times, zones and numbers with `values/`, which knows nothing of tables.
4. `reader` drops repeats and builds the `Reading`, with the warnings of `review`.

Flights, bad rows and warnings collect in one `findings.Findings`. `results` has the public options,
results and errors, `limits` the size limits, and `account` the text that shows how a file was read.

To add a file format:

- If it is a grid of cells, write a module in `formats/workbooks/` that yields a `Tab` for each
  sheet, as `ods.py` does. Recognise it in `is_workbook` and `_tabs`, in `book.py` there.
- If its fields are fixed, write a module in `formats/` that adds flights straight to the
  `Findings`, as `ssim.py` does. Call it from `_read_files` in `reader.py`.

To recognise another header, add its words to `columns/vocabulary.py`.
"""
