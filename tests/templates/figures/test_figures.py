import io

import PIL.Image
import pytest

from examwright.faults import InputError, Place
from examwright.templates.figures.drawings import as_png, draw, runs
from examwright.templates.figures.sources import Figure
from examwright.templates.library import Templates
from examwright.templates.sandbox.givens import NumberGiven
from examwright.templates.tex import runner
from tests.support.printing import text_of

TEMPLATES = Templates()


def picture(source, power=20, file="shaft.tex"):
    return Figure(file, source.encode(), TEMPLATES).picture(
        {"P": NumberGiven(power, rf"{power}\,\mathrm{{kW}}")}
    )


def test_each_distinct_figure_is_drawn_once_with_its_own_values():
    drawings = [picture(r"\node {<< P >>};", power) for power in (20, 35, 20)]
    (run,) = runs(drawings)
    pdfs = draw(run).pdfs
    assert len(run) == 2
    assert [text_of(pdfs[each.name]) for each in drawings] == ["20 kW", "35 kW", "20 kW"]


def test_typed_symbols_print_in_a_figure():
    label = picture(r"\node {τ $≤ θ$};")
    assert text_of(draw([label]).pdfs[label.name]).replace(" ", "") == "τ≤θ"


def test_a_standalone_document_is_cropped_to_its_picture():
    square = picture(
        r"\documentclass[tikz]{standalone}\usetikzlibrary{shapes}\begin{document}"
        r"\begin{tikzpicture}\fill (0,0) rectangle (2in,1in);\end{tikzpicture}\end{document}"
    )
    png = PIL.Image.open(io.BytesIO(as_png(draw([square]).pdfs[square.name], dots_per_inch=100)))
    assert png.size == (203, 103)  # and a point of border all round


def test_a_picture_may_keep_the_centring_of_the_document_that_it_came_from():
    centred = picture(r"\begin{center}\begin{tikzpicture}\node {<< P >>};\end{tikzpicture}\end{center}")
    assert text_of(draw([centred]).pdfs[centred.name]) == "20 kW"


def test_an_error_is_traced_to_the_figure_that_has_it():
    with pytest.raises(InputError) as caught:
        draw([picture(r"\node {a};"), picture(r"\drow (0,0);", file="bad.tex")])
    assert caught.value.fault.place == Place("bad.tex")


def test_a_figure_that_could_remember_a_student_is_drawn_alone():
    drawings = [picture(r"\node {\last}; \xdef\last{<< P.value >>}", power) for power in (20, 35)]
    assert [len(run) for run in runs(drawings)] == [1, 1]


@pytest.mark.parametrize("command", ["input", "verbatiminput", "lstinputlisting"])
def test_a_command_that_reads_a_file_is_refused_by_line(command):
    with pytest.raises(InputError, match=rf"shaft\.tex:2: a figure may not use \\{command}"):
        picture("% \\input in a comment does no harm\n\\node {\\" + command + "{private}};")


@pytest.mark.parametrize(
    "covering", ["", r"\immediate\csname openout\endcsname5=document.fls \immediate\closeout5 "]
)
def test_a_disguised_reading_is_caught_and_cannot_cover_its_tracks(covering, tmp_path, monkeypatch):
    monkeypatch.setitem(runner.SETTINGS, "openin_any", "a")
    secret = tmp_path / "private.tex"
    secret.write_text("swordfish", encoding="utf-8")
    with pytest.raises(InputError, match="a file from outside"):
        draw([picture(rf"\node {{\csname input\endcsname{{{secret.as_posix()}}}}};{covering}")])


def test_an_image_is_named_by_its_content_and_a_damaged_one_is_refused():
    saved = io.BytesIO()
    PIL.Image.effect_noise((40, 40), 50).save(saved, "PNG")
    assert Figure("a photo.JPG", saved.getvalue(), TEMPLATES).picture({}).name.endswith(".png")
    for content in (saved.getvalue()[:200], b"not a picture", b"%PDF-1.4 and no more"):
        with pytest.raises(InputError, match=r"photo\.png: the image is"):
            Figure("photo.png", content, TEMPLATES)
