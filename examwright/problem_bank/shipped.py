"""Finding the problems and papers that come with examwright."""

from pathlib import Path

from examwright.faults import InputError, suggest
from examwright.problem_bank.folders import Wanted, place_of

PROBLEMS = Path(__file__).parent / "problems"
PAPERS = Path(__file__).parent / "papers"


def names(shelf: Path) -> list[str]:
    return sorted(path.stem for path in shelf.glob("*.toml"))


def find(reference: str, beside: Path, shelf: Path, wanted_at: Wanted = None) -> Path:
    """The user's own file comes before a shipped one of the same name."""
    own = beside / reference.replace("\\", "/")
    paths = [own, own / "exam.toml"] if shelf == PAPERS else [own]
    if reference in names(shelf):
        paths.append(shelf / f"{reference}.toml")
    for path in (*paths, Path(f"{own}.toml")):
        if _is_file(path):
            return path
    if reference.endswith(".toml") or "/" in reference or "\\" in reference:
        raise InputError(place_of(wanted_at), f"there is no file {own}", "Check its name and folder.")
    what, listing = ("paper", "list --papers") if shelf == PAPERS else ("problem", "list")
    nearest = suggest(reference, names(shelf))
    remedy = nearest if nearest.startswith("Did") else f"`examwright {listing}` shows the shipped ones."
    raise InputError(place_of(wanted_at), f"{reference} is neither a file nor a shipped {what}", remedy)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name too long for the file system
        return False
