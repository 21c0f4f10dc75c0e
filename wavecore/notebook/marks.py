"""Returned notebooks, marked: a row for each student, with their answers and scores."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from wavecore.data.wording import listed, plural, quoted
from wavecore.errors import InputError
from wavecore.notebook.assignment import with_student
from wavecore.notebook.checking import mark
from wavecore.notebook.model import Kept, Notebook, Question
from wavecore.notebook.own_data import plain_name
from wavecore.progress import steps

Returned = tuple[str, Notebook]
"""A file's name, and the notebook in it."""


@dataclass(frozen=True)
class Script:
    """One student's work. A score is None where it is left to the lecturer."""

    student: str
    file: str
    answers: tuple[str, ...]
    scores: tuple[float | None, ...]
    remarks: tuple[str, ...] = ()

    @property
    def total(self) -> float:
        return sum(score or 0.0 for score in self.scores)


@dataclass(frozen=True)
class Marks:
    """``unmarked`` lists each file that has no row, with the reason."""

    title: str
    questions: tuple[Question, ...]
    scripts: tuple[Script, ...]
    unmarked: tuple[tuple[str, str], ...]

    def to_frame(self) -> pd.DataFrame:
        """A row for each student."""
        numbers = range(1, len(self.questions) + 1)
        pairs = [f"Q{number} {part}" for number in numbers for part in ("answer", "score")]
        rows = [
            [script.student, script.total]
            + [x for pair in zip(script.answers, script.scores, strict=True) for x in pair]
            + [script.file, " ".join(script.remarks)]
            for script in self.scripts
        ]
        frame = pd.DataFrame(rows, columns=["Name", "Total", *pairs, "File", "Remarks"])
        return frame.astype(dict.fromkeys(pairs[1::2], float))

    def question_frame(self) -> pd.DataFrame:
        """A row for each question, with the share of the class that had it right."""
        rows = []
        for place, question in enumerate(self.questions):
            scores = [x.scores[place] for x in self.scripts if x.scores[place] is not None]
            is_scored = bool(scores and question.points and _key_in_words(question))
            share = sum(map(bool, scores)) / len(scores) if is_scored else None
            key = _key_in_words(question) or "Mark it by hand"
            rows.append([f"Q{place + 1}", question.question, key, question.points, share])
        frame = pd.DataFrame(rows, columns=["Question", "Text", "Key", "Points", "Share right"])
        return frame.astype({"Share right": float})

    def unmarked_frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.unmarked, columns=["File", "Why it was not marked"])


def _key_in_words(question: Question) -> str:
    if question.form == "written":
        return ""
    return f"From a result: {question.fact}" if question.source else question.key.strip()


def _set_questions(notebook: Notebook) -> list[Question]:
    """Those that the lecturer set. A student may have added questions of their own."""
    return [x for x in notebook.questions if x.locked or not notebook.is_handout]


def _wording(question: Question) -> str:
    return " ".join(question.question.split())


def _marking(question: Question) -> tuple[object, ...]:
    return question.form, _key_in_words(question), question.tolerance, question.points


def _commonest(returned: Sequence[Returned]) -> Notebook:
    """A notebook with the questions and keys that most files have, less what its student added."""
    papers = [
        tuple((_wording(x), _marking(x)) for x in _set_questions(notebook))
        for _, notebook in returned
    ]
    _, notebook = returned[papers.index(Counter(papers).most_common(1)[0][0])]
    return replace(notebook, cells=tuple(x for x in notebook.cells if x.locked) or notebook.cells)


def _counterparts(questions: Sequence[Question], notebook: Notebook) -> list[Question | None]:
    """By id in a handout, since the lecturer may have reworded one, and otherwise by wording."""
    free, found = notebook.questions, []
    for question in questions:
        alike = [x for x in free if x.id == question.id and x.locked] or [
            x for x in free if _wording(x) == _wording(question)
        ]
        found.append(alike[0] if alike else None)
        free = [x for x in free if not (alike and x is alike[0])]
    return found


def _as_seen(key: Notebook, notebook: Notebook) -> Notebook:
    """The key's cells on this student's data, with the answers that the student was shown."""
    seen = with_student(key, notebook.student)
    for cell in seen.cells:
        theirs = notebook.find(cell.id)
        if isinstance(cell, Kept) and cell.own and isinstance(theirs, Kept) and _same(cell, theirs):
            seen = seen.updated(theirs)
    return seen


def _same(cell: Kept, other: Kept) -> bool:
    return (
        cell.analysis == other.analysis
        and all(other.work.settings(kind) == cell.work.settings(kind) for kind in other.work.chosen)
        and cell.work.data.frame.equals(other.work.data.frame)
    )


def _numbered(numbers: Sequence[int]) -> str:
    names = listed(map(str, numbers), len(numbers), len(numbers))
    return f"{plural('question', len(numbers))} {names}"


def _script(file: str, notebook: Notebook, key: Notebook) -> Script:
    questions = _set_questions(key)
    theirs = _counterparts(questions, notebook)
    # Ids alone prove nothing: next week's assignment may have begun as a copy of this one.
    is_alike = any(
        x and _wording(x) == _wording(ours) for ours, x in zip(questions, theirs, strict=True)
    )
    if not (is_alike or (any(theirs) and notebook.title == key.title)):
        raise InputError(f"It answers another assignment, {quoted(notebook.title or 'untitled')}.")
    seen, answers = _as_seen(key, notebook), [x.answer if x else "" for x in theirs]
    student = notebook.student if notebook.is_handout else notebook.student or notebook.author
    remarks = [] if student.strip() else ["No name was given."]
    scores: list[float | None] = []
    for number, (question, answer) in enumerate(zip(questions, answers, strict=True), 1):
        try:
            found = mark(seen, replace(question, answer=answer)) if answer.strip() else None
        except InputError as error:
            found = None
            remarks.append(f"Question {number} could not be checked. {error}")
        if found:
            scores.append(question.points if found.is_right else 0.0)
        else:
            scores.append(None if answer.strip() else 0.0)
    pairs = list(enumerate(zip(questions, theirs, strict=True), 1))
    if missing := [number for number, (_, x) in pairs if x is None]:
        remarks.append(f"The file lacks {_numbered(missing)}.")
    if other := [number for number, (ours, x) in pairs if x and _marking(x) != _marking(ours)]:
        remarks.append(f"The file's own key differs for {_numbered(other)}, and was not used.")
    return Script(student.strip(), file, tuple(answers), tuple(scores), tuple(remarks))


def _with_namesakes(scripts: list[Script]) -> list[Script]:
    counts = Counter(plain_name(script.student) for script in scripts)
    remark = "Another file has the same name in it."
    return [
        replace(x, remarks=(*x.remarks, remark))
        if x.student and counts[plain_name(x.student)] > 1
        else x
        for x in scripts
    ]


def mark_all(
    returned: Sequence[Returned],
    unreadable: Sequence[tuple[str, str]] = (),
    key: Notebook | None = None,
) -> Marks:
    """Mark all by one set of keys: those of ``key``, or else those that most of the files hold."""
    if key is not None and not key.questions:
        raise InputError("The notebook with the keys has no questions. Choose the one you set.")
    unmarked = [*unreadable]
    unmarked += [(file, "It holds no questions.") for file, x in returned if not x.questions]
    returned = [(file, notebook) for file, notebook in returned if notebook.questions]
    key = key or (_commonest(returned) if returned else Notebook())
    scripts = []
    for file, notebook in steps(returned):
        try:
            scripts.append(_script(file, notebook, key))
        except InputError as error:
            unmarked.append((file, str(error)))
    scripts.sort(key=lambda script: (not script.student, plain_name(script.student), script.file))
    questions = tuple(_set_questions(key))
    return Marks(key.title, questions, tuple(_with_namesakes(scripts)), tuple(unmarked))
