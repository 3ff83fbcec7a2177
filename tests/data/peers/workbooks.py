"""Writes seeded workbooks into the working folder, and prints the text that each cell must have."""
import datetime as dt
import json
import random

import openpyxl
import xlsxwriter

rng = random.Random(26)
PADDED = {"00000": 5, "00000;@": 5, r"00000\-0000": 9, "[$-409]000000": 6, '"No. "0000': 4}


def cell():
    """A value, its number format, and its text."""
    day = dt.date(1950, 1, 1) + dt.timedelta(days=rng.randrange(40000))
    time = dt.time(rng.randrange(24), rng.randrange(60), rng.randrange(1, 60))
    moment = dt.datetime.combine(day, time)
    hours = rng.randrange(24, 900)
    whole = rng.randrange(10 ** rng.randrange(1, 10))
    quarters = rng.randrange(-9999, 9999) + 0.25
    text = "t" + "".join(rng.choices("ab 0<&\n\"é東😀", k=rng.randrange(6)))
    padded = rng.choice(list(PADDED))
    return rng.choice([
        (text, "General", text),
        (whole, rng.choice(["General", "#,##0", "0.00", '0 "days"', "0%"]), str(whole)),
        (whole, padded, str(whole).zfill(PADDED[padded])),
        (quarters, rng.choice(["General", "0000", "0.0E+00", "# ?/?"]), str(quarters)),
        (True, "General", "TRUE"),
        (day, rng.choice(["mm-dd-yy", "d-mmm", "[$-407]d. mmmm yyyy;@"]), day.isoformat()),
        (time, rng.choice(["h:mm", "mm:ss", "h:mm:ss AM/PM"]), time.isoformat()),
        (moment, rng.choice(["m/d/yy h:mm", "yyyy-mm-dd hh:mm:ss"]), moment.isoformat()),
        (dt.timedelta(hours=hours, minutes=5), "[h]:mm:ss", f"{hours}:05:00"),
    ])


def with_openpyxl(name, grid, variant):
    book = openpyxl.Workbook(iso_dates=variant % 2 == 1)
    if variant >= 2:
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for y, row in enumerate(grid, 1):
        for x, (value, code, _) in enumerate(row, 1):
            book.active.cell(y, x, value).number_format = code
    book.active.merge_cells("B2:C3")
    book.save(name)


def with_xlsxwriter(name, grid, variant):
    options = {"constant_memory": variant % 2 == 1, "date_1904": variant >= 2}
    with xlsxwriter.Workbook(name, options) as book:
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Cells!$A$1:$A$2"})
        book.add_chartsheet().set_chart(chart)
        sheet = book.add_worksheet("Cells")
        for y, row in enumerate(grid):
            for x, (value, code, _) in enumerate(row):
                sheet.write(y, x, value, book.add_format({"num_format": code}))
        # Unlike merge_range, this leaves the covered cells their text.
        sheet.merge.append([1, 1, 2, 2])


expected = {}
for write in (with_openpyxl, with_xlsxwriter):
    for variant in range(4):
        name = f"{write.__name__}_{variant}.xlsx"
        grid = [[cell() for _ in range(6)] for _ in range(30)]
        write(name, grid, variant)
        expected[name] = [[text for _, _, text in row] for row in grid]
print(json.dumps(expected))
