import shutil
import threading
from dataclasses import replace

import pikepdf
import pypdfium2
import pytest
import zxingcpp

from examwright import workers
from examwright.faults import InputError
from examwright.jobs.printing import pictures, press
from examwright.jobs.printing.run import print_class, print_keys
from tests.support.pages import form_fields
from tests.support.printing import SHAFT, exam_in, page_texts, paper_of, text_of

# Cy's statement runs to a second page, and each figure shows its student's own power.
PROBLEM = 'figure = "shaft.tex"' + SHAFT.replace(
    '<< N >>."', '<< N >>.<% if P > 8000 %><% for n in range(45) %>\\n\\nMore.<% endfor %><% endif %>"'
)
FIGURE = r"\node {drawn << P >>};"


def exam_and_papers(folder, problem=PROBLEM):
    exam = exam_in(folder, problem=problem, shaft_tex=FIGURE)
    return exam, [
        paper_of(exam, 1, "ann1", 4321, name="Ann Ash", room="Hall 2", seat="10"),
        paper_of(exam, 2, "bob2", 5678, name="Bob Birch", room="Hall 2", seat="9", duration="150 min"),
        paper_of(exam, 3, "cy3", 8765, name="Cy Cedar", room="Hall 1", seat="1"),
        paper_of(exam, 4, "", 1234),
    ]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("une épreuve")
    exam, papers = exam_and_papers(folder)
    return folder / "out", print_class(exam, "CODE", papers, folder / "out")


@pytest.fixture
def out(built, tmp_path):
    return shutil.copytree(built[0], tmp_path / "out")


def codes_in(file):
    with pypdfium2.PdfDocument(file) as pdf:
        pictures = [page.render(scale=1.5).to_pil() for page in pdf]
    return [" ".join(found.text for found in zxingcpp.read_barcodes(picture)) for picture in pictures]


def test_each_student_gets_a_paper_and_a_key_of_their_own(built):
    out, printed = built
    cover, question, sheet = page_texts(out / "papers/bob2.pdf")
    assert all(each in cover for each in ("Bob Birch", "bob2", "Hall 2", "150 min", "This paper has 3 pages"))
    assert "A shaft carries 5678 W at 200 rad/s." in question
    assert "drawn 5678" in question
    assert "Answer sheet 1/1" in sheet
    assert "28.39 N m" in text_of(out / "keys/bob2.pdf")
    assert printed.question_pages == {"ann1": 2, "bob2": 2, "cy3": 4, "004": 2}
    assert printed.warnings == ()


def test_a_paper_holds_nothing_of_the_key_or_of_another_student(built):
    """Every object counts, shown or not. Digits print without kerning, so they can be searched for."""
    with pikepdf.open(built[0] / "papers/bob2.pdf") as pdf:
        pages = [each for each in pdf.objects if isinstance(each, pikepdf.Dictionary) and "/Contents" in each]
        streams = [
            each for each in pdf.objects if isinstance(each, pikepdf.Stream) and "/Length1" not in each
        ]
        everything = b"".join(each.read_bytes() for each in streams)
        everything += b"".join(each.unparse(resolved=True) for each in pages)
    assert len(pages) == 3
    assert everything.count(b"5678") == 2
    for foreign in (
        b"28.39",
        b"56.78",
        b"Slip",
        b"4321",
        b"8765",
        b"1234",
        b"Ash",
        b"Cedar",
        b":1:1:",
        b":1:3:",
    ):
        assert foreign not in everything


def test_the_sheet_can_be_typed_into_but_the_copier_file_has_no_fields(built):
    for label in ("ann1", "004"):
        with pikepdf.open(built[0] / f"papers/{label}.pdf") as pdf:
            assert list(form_fields(pdf)) == ["student-id", "Q1.T"]
            assert [len(page.get("/Annots", [])) for page in pdf.pages] == [0, 0, 2]
    with pikepdf.open(built[0] / "print.pdf") as pdf:
        assert not any("/Annots" in page for page in pdf.pages)


def test_the_copier_file_is_in_seat_order_with_one_even_page_count_and_a_code_on_every_page(built):
    out, printed = built
    assert printed.pages_each == 6
    pages = ("P1", "P2", "P3", "P4", "A1", "P5")
    expected = [f"EW:CODE:1:{paper}:{page}" for paper in (3, 2, 1, 4) for page in pages]
    assert codes_in(out / "print.pdf") == expected
    assert all(code in text for code, text in zip(expected, page_texts(out / "print.pdf"), strict=True))


def test_each_room_has_its_own_file_and_list(built):
    out, printed = built
    assert {file.name: len(page_texts(file)) for file in printed.files} == {
        "print.pdf": 24,
        "print-Hall 1.pdf": 6,
        "print-Hall 2.pdf": 12,
        "print-no-room.pdf": 6,
        "sign-in.pdf": 3,
    }
    hall = page_texts(out / "sign-in.pdf")[1]
    assert hall.index("Hall 2") < hall.index("Bob Birch") < hall.index("Ann Ash")


def test_a_second_build_typesets_only_what_changed(built, out):
    exam, papers = exam_and_papers(built[0].parent)
    assert print_class(exam, "CODE", papers, out).typeset == 0
    (out / "keys/ann1.pdf").write_bytes(b"spoilt")
    late = paper_of(exam, 5, "dee5", 4321, name="Dee Date", room="Hall 1", seat="2")
    assert print_class(exam, "CODE", [*papers, late], out, added=["dee5"]).typeset == 4
    assert "Ann Ash" in text_of(out / "keys/ann1.pdf")
    covers = page_texts(out / "print.pdf")[::6]
    assert [name in cover for name, cover in zip(("Cy", "Dee", "Bob", "Ann"), covers, strict=False)] == [
        True
    ] * 4
    assert page_texts(out / "print-added.pdf") == page_texts(out / "print.pdf")[6:12]
    print_class(exam, "CODE", [*papers, late], out)
    assert not (out / "print-added.pdf").exists()


def test_a_reprint_in_large_type_leaves_the_copier_file_alone(built, out):
    exam, (ann, *others) = exam_and_papers(built[0].parent)
    before = (out / "print.pdf").read_bytes()
    printed = print_class(exam, "CODE", [replace(ann, is_large=True), *others], out, only=["ann1"])
    assert (printed.typeset, printed.warnings) == (1, ())
    assert (out / "print.pdf").read_bytes() == before
    with pikepdf.open(out / "reprint.pdf") as pdf:
        assert b" 17.9328 Tf" in pdf.pages[0].Contents[1].read_bytes()  # 18 of TeX's points


def test_keys_are_brought_up_to_date_without_the_papers(out, tmp_path):
    exam, papers = exam_and_papers(
        tmp_path, PROBLEM.replace('"P / N"', '"3 * P / N"').replace("carries", "has")
    )
    before = (out / "papers/bob2.pdf").read_bytes()
    print_keys(exam, papers, out)
    assert "85.17 N m" in text_of(out / "keys/bob2.pdf")
    assert (out / "papers/bob2.pdf").read_bytes() == before


def test_an_error_in_a_worker_names_the_problem_and_spoils_no_paper(out, tmp_path):
    exam, papers = exam_and_papers(tmp_path, PROBLEM.replace("A shaft", "$a_b_c$"))
    with pytest.raises(InputError, match=r"shaft\.toml: LaTeX stopped: Double subscript"):
        print_class(exam, "CODE", papers, out)
    assert "A shaft carries" in text_of(out / "papers/bob2.pdf")


def test_a_key_that_fails_after_the_papers_leaves_the_copier_file_as_it_was(out, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "cores", lambda: 2)
    exam, papers = exam_and_papers(tmp_path, PROBLEM.replace("carries", "has") + 'note = "$a_b_c$"')
    before = (out / "print.pdf").read_bytes()
    with pytest.raises(InputError, match="Double subscript"), workers.standing_by(abs):
        print_class(exam, "CODE", papers, out)
    assert "A shaft has" in text_of(out / "papers/bob2.pdf")
    assert (out / "print.pdf").read_bytes() == before

    exam, papers = exam_and_papers(tmp_path, PROBLEM.replace("carries", "has"))
    with workers.standing_by(abs):
        print_class(exam, "CODE", papers, out)
    assert "A shaft has 5678 W" in text_of(out / "print.pdf")


def test_a_figure_that_fails_is_named_and_nothing_is_printed(tmp_path):
    exam = exam_in(tmp_path, problem=PROBLEM, shaft_tex=r"\nonsense")
    with pytest.raises(InputError, match=r"shaft\.tex: LaTeX stopped: Undefined control sequence"):
        print_class(exam, "CODE", [paper_of(exam, 1)], tmp_path / "out")
    assert not list((tmp_path / "out").rglob("*.pdf"))


def test_a_figure_that_no_paper_needs_may_fail_and_is_not_left_drawing(built, out, monkeypatch):
    threads = []

    def fail(wanted):
        threads.append(threading.current_thread())
        raise InputError(None, "it cannot be drawn", "")

    monkeypatch.setattr(pictures, "picture_files", fail)
    exam, papers = exam_and_papers(built[0].parent)
    assert print_class(exam, "CODE", papers, out).typeset == 0
    assert [thread.is_alive() for thread in threads] == [
        False,
        False,
    ]  # its stencil, and then the figure itself


def test_keys_in_several_batches_each_go_to_their_own_student(tmp_path, monkeypatch):
    sizes = []

    def spread(function, batches):
        for batch in batches:
            sizes.append(len(batch.outputs))
            yield function(batch)

    monkeypatch.setattr(press, "spread", spread)
    monkeypatch.setattr(press, "cores", lambda: 2)
    exam = exam_in(tmp_path)
    print_keys(exam, [paper_of(exam, n, f"s{n}", 2000 + n) for n in range(1, 61)], tmp_path)
    assert sizes == [30, 30]
    assert all(f"{2000 + n} W" in text_of(tmp_path / f"keys/s{n}.pdf") for n in range(1, 61))


def test_a_name_that_no_font_can_print_does_not_stop_the_class(tmp_path):
    exam = exam_in(tmp_path)
    papers = [paper_of(exam, 1, "ann1", name="Ann \u0378sh"), paper_of(exam, 2, "bob2", name="Bob Birch")]
    (warning,) = print_class(exam, "CODE", papers, tmp_path / "out").warnings
    assert "U+0378" in str(warning)
    assert "Ann ?sh" in text_of(tmp_path / "out/papers/ann1.pdf")
    assert "Bob Birch" in text_of(tmp_path / "out/print.pdf")
