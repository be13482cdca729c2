"""What `make demo` shows: the contacts of the alignment that is given, or of a simulated family."""

import sys
import tempfile
import time
from pathlib import Path

import rlscontact
from simulate import simulate

WIDEST_MAP = 72


def timed_prediction(path: Path) -> rlscontact.Prediction:
    start = time.perf_counter()
    prediction = rlscontact.predict(path, progress=sys.stderr.isatty())
    print(
        f"{len(prediction.weights)} rows of {len(prediction.sequence)} columns, effective depth "
        f"{prediction.meff:.0f}, predicted in {time.perf_counter() - start:.2f} s\n"
    )
    print(prediction.top(10), end="\n\n")
    return prediction


def print_map(prediction: rlscontact.Prediction, count: int) -> None:
    """The best pairs, with two rows of the map to a line of text."""
    length = len(prediction.sequence)
    side = min(length, WIDEST_MAP)
    residues = zip(prediction.chains, prediction.positions, strict=True)
    cell = {residue: column * side // length for column, residue in enumerate(residues)}
    marked = {(k, k) for k in range(side)}
    for pair in prediction.top(count):
        i, j = cell[pair["chain_i"], pair["i"]], cell[pair["chain_j"], pair["j"]]
        marked |= {(i, j), (j, i)}
    shapes = " ▀▄█" if "utf" in sys.stdout.encoding.lower() else " '.:"
    print(f"The best {count} pairs, with the chain along the diagonal:")
    for y in range(0, side, 2):
        line = (shapes[((y, x) in marked) + 2 * ((y + 1, x) in marked)] for x in range(side))
        print(f"  |{''.join(line)}|")


def simulated_demo() -> None:
    family = simulate()
    print(f"A SIMULATED family, with {len(family.planted)} planted contacts.")
    with tempfile.TemporaryDirectory() as folder:
        family.write_fasta(Path(folder, "simulated.fasta"))
        prediction = timed_prediction(Path(folder, "simulated.fasta"))
    count = len(family.planted)
    print_map(prediction, count)
    found = sum((pair["i"], pair["j"]) in family.planted for pair in prediction.top(count))
    print(f"\n{found} of those {count} were planted. For a real family: make demo MSA=your_file")


def main() -> None:
    if len(sys.argv) < 2:
        simulated_demo()
        return
    try:
        prediction = timed_prediction(Path(sys.argv[1]).expanduser())
    except (OSError, ValueError, MemoryError) as error:
        sys.exit(f"error: {error}")
    print_map(prediction, len(prediction.sequence))


if __name__ == "__main__":
    main()
