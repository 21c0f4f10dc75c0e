"""From returned files to the spreadsheet."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from wavecore.cli import main
from wavecore.export import saved
from wavecore.export.marks import mark_files, marks_workbook
from wavecore.notebook import assignment
from wavecore.notebook.checking import TRUTH
from wavecore.notebook.model import Notebook, Question, Result
from wavecore.notebook.own_data import OwnData, truth

OWN = assignment.own_cell(Notebook(), OwnData())
SET = Notebook(
    "Week 1",
    (
        OWN,
        Question("Which?", form="choice", source=OWN.id, fact=TRUTH, points=2),
        Question("How much?", form="number", key="0.5", tolerance=0.01),
        Question("Why?"),
    ),
)
VERSION_2 = Path(__file__).parents[1] / "export" / "analysis_version_2.json"


def answered(student, *answers, notebook=SET):
    notebook = assignment.with_student(assignment.handout(notebook), student)
    for question, answer in zip(notebook.questions, answers, strict=False):
        notebook = notebook.updated(replace(question, answer=answer))
    return notebook


def file(notebook):
    return saved.save(OWN.work, notebook)


def right(student):
    return answered(student, truth(OWN.own, student), "0,5", "Because.")


def marked(*notebooks, key=None):
    return mark_files([(f"{n}.json", file(x)) for n, x in enumerate(notebooks)], key)


def test_each_student_is_marked_on_their_own_data():
    students = ["1", "2", "3", "4", "5", "6"]
    truths = [truth(OWN.own, student) for student in students]
    assert len(set(truths)) == 2
    marks = marked(*(answered(x, "Stationary", "0.52", "") for x in students), right("7"))
    expected = [(2.0 if x == "Stationary" else 0.0, 0.0, 0.0) for x in truths]
    assert [script.scores for script in marks.scripts] == [*expected, (2.0, 1.0, None)]
    assert marks.question_frame()["Share right"][1] == pytest.approx(1 / 7)


def test_a_number_from_a_students_result_is_the_one_that_they_were_shown():
    question = Question("p?", form="number", source=OWN.id, fact="p-value")
    notebooks = [answered(x, "0.25", notebook=Notebook("", (OWN, question))) for x in "ab"]
    notebooks = [
        x.updated(replace(x.cells[0], result=Result("0.9", "So", "", (("p-value", p),))))
        for x, p in zip(notebooks, ("0.25", "0.75"), strict=True)
    ]
    assert [script.total for script in marked(*notebooks).scripts] == [1, 0]


def test_bad_files_are_listed_and_stop_nothing():
    next_week = Notebook("Week 2", (replace(SET.questions[2], question="And now?"),))
    good = file(right("a"))
    marks = mark_files(
        [
            ("a.json", good),
            ("b.json", file(right("b"))),
            ("cut.json", good[:-40]),
            ("essay.docx", b"PK\x03\x04"),
            ("class.zip", b"PK\x03\x04"),
            ("empty.json", file(Notebook())),
            ("week2.json", file(answered("c", "x", notebook=next_week))),
        ]
    )
    assert [script.student for script in marks.scripts] == ["a", "b"]
    reasons = dict(marks.unmarked)
    assert len(reasons) == 5 and "damaged" in reasons["cut.json"] + reasons["class.zip"]
    assert ".json file" in reasons["essay.docx"] and "no questions" in reasons["empty.json"]
    assert "another assignment, “Week 2”" in reasons["week2.json"]


def test_what_is_odd_about_a_file_is_remarked():
    edited = answered("c", "", "9")
    edited = edited.updated(replace(edited.questions[1], key="9"))
    shorter = right("d").without(SET.questions[1]).added(Question("My own?", "Yes"))
    marks = marked(right("a"), right("A "), answered(""), edited, shorter)
    remarks = [" ".join(script.remarks) for script in marks.scripts]
    assert all("same name" in x for x in remarks[:2]) and "No name" in remarks[4]
    assert "own key differs for question 2" in remarks[2] and marks.scripts[2].total == 0
    assert "lacks question 2" in remarks[3] and len(marks.questions) == 3


def test_the_lecturers_notebook_corrects_a_key_and_a_wording():
    key = SET.updated(replace(SET.questions[1], key="0.7", question="How much, then?"))
    marks = marked(answered("a", "", "0.5"), answered("b", "", "0.7"), key=key)
    assert [script.total for script in marks.scripts] == [0, 1]


def test_files_of_an_earlier_release_give_their_written_answers():
    (script,) = mark_files([("old.json", VERSION_2.read_bytes())]).scripts
    assert (script.answers, script.scores) == (("Not in A.",), (None,))


def test_students_text_stays_text_in_the_workbook_and_the_total_is_a_formula():
    marks = marked(answered("007", "=1+1", "+0.5", "https://example.org"), right("=A1"))
    sheet = openpyxl.load_workbook(io.BytesIO(marks_workbook(marks)))["Marks"]
    first = [cell.value for cell in sheet[2]]
    assert first[:8] == ["007", "=SUM(D2,F2,H2)", "=1+1", 0, "+0.5", 1, "https://example.org", None]
    assert {sheet[x].data_type for x in ("A2", "C2", "E2", "G2", "A3")} == {"s"}
    assert sheet["G2"].hyperlink is None
    values = openpyxl.load_workbook(io.BytesIO(marks_workbook(marks)), data_only=True)["Marks"]
    assert (values["B2"].value, values["B3"].value) == (1, 3)


def test_the_command_marks_folders_and_archives(tmp_path, capsys):
    (folder := tmp_path / "returned").mkdir()
    (folder / "a.json").write_bytes(file(answered("=a", "", "0.5")))
    (folder / "notes.txt").write_text("Sorry, it is late.")
    (folder / ".DS_Store").write_text("")
    (folder / "key.json").write_bytes(file(SET))
    with zipfile.ZipFile(folder / "more.zip", "w") as archive:
        archive.writestr("b/b.json", file(right("b")))
    output, key = str(tmp_path / "marks.csv"), str(folder / "key.json")
    missing = str(tmp_path / "gone.json")
    assert main(["marks", str(folder), missing, "--key", key, "--output", output]) == 0
    said = capsys.readouterr().out
    assert said.count("Not marked") == 2 and "notes.txt" in said and "Marked 2 files" in said
    assert pd.read_csv(output)[["Name", "Total"]].to_numpy().tolist() == [["'=a", 1], ["b", 3]]
    assert main(["marks", missing, "--output", output]) == 2
    assert "No file could be marked" in capsys.readouterr().err
