import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from solver.files import ReadOptions, Upload, read_schedule
from solver.model.flights.clock import format_time

HEADER = "flight_id,origin,destination,departure,arrival\n"


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_schedule(Upload("flights", content), ReadOptions(**options))


def legs(reading):
    return [
        (f.flight_id, f.origin, f.destination, format_time(f.departure), format_time(f.arrival))
        for f in reading.schedule.flights
    ]


def xlsx(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def xls(rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet, dated = book.add_sheet("Flights"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, *([] if isinstance(cell, str) else [dated]))
    book.save(content)
    return content.getvalue()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def ods(rows, more_xml=""):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        moment = f'office:date-value="{value.isoformat()}"'
        return f'<table:table-cell office:value-type="date" {moment}></table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in rows)
    table = f'<table:table table:name="Flights">{body}{more_xml}</table:table>'
    return zipped({"content.xml": table})
