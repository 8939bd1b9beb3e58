from playwright.sync_api import expect

from labapp.imports.actions import ROWS_WHILE_WAITING
from tests.imports.sheets import ROUTINE, as_csv


def test_from_a_spreadsheet_through_its_preview_to_the_samples(visitor, settings, tmp_path):
    """Long enough to be given to a worker."""
    settings.WORK_IS_SUPERVISED = False
    lots = ROWS_WHILE_WAITING // len(ROUTINE) + 1
    rows = [row | {"Lot": f"{lot:05}", "Prüfer": "XY"} for lot in range(lots) for row in ROUTINE]
    rows[-1]["Force"] = "8,12 kN"
    file = tmp_path / "history.csv"
    file.write_bytes(as_csv(rows, ";"))

    visitor.sign_in("technician")
    visitor.go("/imports/")
    visitor.press("Upload a spreadsheet")
    visitor.field("Spreadsheet").set_input_files(file)
    visitor.press("Show the preview")
    expect(visitor.page.get_by_role("progressbar")).to_be_visible()

    visitor.sees("The column “Prüfer” holds data")
    visitor.press("Change how the file is read")
    visitor.fill({"Column “Prüfer”": "Add it to the notes"})
    visitor.press("Check the file again")

    visitor.sees("8.12 kN is right, though it is far below the expected 75.6 kN")
    expect(visitor.page.locator("tbody tr").nth(2)).to_contain_text("Force: 81.2 kN")
    visitor.fill({"I have checked the points to confirm": True})
    visitor.press("Confirm and import")

    visitor.sees("Confirmed by Demo Technician")
    assert visitor.download("Download the file") == file.read_bytes()
    visitor.press("Go to the samples")
    visitor.sees(f"1 to 50 of {lots}")
    newest = visitor.page.locator("tbody tr").first
    expect(newest).to_contain_text(f"{lots - 1:05}")
    expect(newest).to_contain_text("Fail")
    newest.get_by_role("link").first.click()
    visitor.sees("Prüfer: XY")
