import xlsxwriter

from bridge.jobs.files import read_results
from bridge.settings.file import settings_from


def saved(folder, text, name="sheet.csv", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def workbook(folder, sheets, name="book.xlsx"):
    with xlsxwriter.Workbook(folder / name) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return folder / name


def read(paths, model=None, *mappings):
    return read_results(paths, model, settings_from({"results": list(mappings)}))


def row(results, table, **keys):
    rows = results[table]
    for key, value in keys.items():
        rows = rows[rows[key] == value]
    assert len(rows) == 1
    return rows.iloc[0]
