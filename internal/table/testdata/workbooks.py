"""Writes the workbooks of this folder, which all hold the same two rows. It needs openpyxl and XlsxWriter."""

import datetime

import openpyxl
import xlsxwriter

HEADER = ["Date", "Place", "Value"]
FIRST, SECOND = datetime.date(2022, 3, 4), datetime.date(2022, 3, 25)

for name, iso_dates in [("openpyxl.xlsx", False), ("openpyxl-iso.xlsx", True)]:
    book = openpyxl.Workbook(iso_dates=iso_dates)
    for row in [["Cases by place"], [], HEADER, [FIRST, "Köln", 1234.5], [SECOND, "06", -2]]:
        book.active.append(row)
    book.save(name)

for name, options in [("xlsxwriter-1904.xlsx", {"date_1904": True}), ("xlsxwriter-inline.xlsx", {"constant_memory": True})]:
    with xlsxwriter.Workbook(name, options) as book:
        book.add_worksheet("Notes").write("A1", "Provisional")
        sheet, draft = book.add_worksheet("Counts"), book.add_worksheet("Draft")
        draft.write_row("A1", HEADER)
        draft.hide()
        sheet.write_row("B2", HEADER)
        sheet.write("B3", FIRST, book.add_format({"num_format": 14}))
        sheet.write_rich_string("C3", "K", book.add_format({"bold": True}), "öln")
        sheet.write("D3", 1234.5, book.add_format({"num_format": '#,##0.00 "a day";[Red]-0'}))
        sheet.write("B4", SECOND, book.add_format({"num_format": "d. mmmm yyyy"}))
        sheet.write("C4", 6, book.add_format({"num_format": "00"}))
        sheet.write_formula("D4", "=1-3", None, -2)
