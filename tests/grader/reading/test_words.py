import pytest

from examwright.grader.reading.words import read_word

SHOCKS = {"steady": "steady load", "light_shock": "light shock", "heavy_shock": "heavy shock"}
BEARINGS = {name: name for name in ("30205", "32205", "32205 B")}
YES_NO = {"yes": "yes", "no": "no"}
SIZES = {name: name for name in ("1.5", "15", "1", "-1", "M8x1")}


@pytest.mark.parametrize(
    ("options", "option", "ways"),
    [
        (
            SHOCKS,
            "light_shock",
            "light_shock|light shock|Light-Shock.|LIGHTSHOCK|(light shock)|Ans: light shock",
        ),
        (SHOCKS, "steady", "steady|Steady load"),
        (BEARINGS, "30205", "30205|30205.0|30 205|٣٠٢٠٥|'30205"),
        (BEARINGS, "32205 B", "32205b|32205-B|32 205 B"),
        (YES_NO, "yes", "Yes|Y|TRUE|yes!"),
        (YES_NO, "no", "NO.|n|False"),
        ({"true": "true", "false": "false"}, "true", "T|yes"),
        (SIZES, "1.5", "1,5|1.50"),
        (SIZES, "-1", "−1|(-1)"),
        (SIZES, "M8x1", "m8 × 1|M-8x1.0"),
        ({"d": "d", "D": "D"}, "D", "D| D "),
    ],
)
def test_an_option_is_known_however_it_is_written(options, option, ways):
    assert {read_word(text, options).value for text in ways.split("|")} == {option}


@pytest.mark.parametrize("text", ["yes/no", "yes or no", "Y, N", "yes no", "yes|no", "yes; no"])
def test_two_options_are_ambiguous(text):
    reading = read_word(text, YES_NO)
    assert (reading.outcome, reading.value, reading.readings) == ("ambiguous", None, ("yes", "no"))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("not yes", YES_NO),
        ("shock", SHOCKS),
        ("y", SHOCKS),
        ("3020", BEARINGS),
        ("1/5", SIZES),
        ("-15", SIZES),
    ],
)
def test_other_text_is_unreadable_and_the_options_are_named(text, options):
    reading = read_word(text, options)
    assert reading.outcome == "unreadable"
    assert ", ".join(options.values()) in reading.why


@pytest.mark.parametrize("text", ["", " ", "-", "n/a", "?"])
def test_blank(text):
    assert read_word(text, YES_NO | {"Na": "Na"}).outcome == "blank"
