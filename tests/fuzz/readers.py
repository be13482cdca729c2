"""Fuzzes the parsers that are written in Python, with Atheris. tests/fuzz/run starts it.

Any input must give alignments or an AlignmentError. RLSCONTACT_FUZZ_FORMAT names the parser.
"""

import contextlib
import inspect
import io
import os
import sys
import warnings
from importlib import import_module
from pathlib import Path

import atheris
import zstandard

import rlscontact
from rlscontact._structure.reading import read_structure

sys.path.insert(0, str(Path(__file__).parents[1]))
from alignments import WRITERS, fasta, parquet, zipped
from structures import fold, pdb_text

FORMAT = os.environ["RLSCONTACT_FUZZ_FORMAT"]

# The modules whose coverage guides each run. Instrumenting all of Biopython takes minutes.
MODULES = {
    "phylip": "._input.phylogeny ._input.phylogeny.phylip Bio.AlignIO.PhylipIO",
    "nexus": "._input.phylogeny ._input.phylogeny.nexus Bio.Nexus.Nexus",
    "msf": "._input.phylogeny ._input.phylogeny.msf Bio.Align.msf",
    "pir": "._input.phylogeny ._input.phylogeny.pir Bio.SeqIO.PirIO",
    "csv": "._input.tables",
    "parquet": "._input.tables",
    "alphafold3": "._input.alphafold ._input.json_stream",
    "zip": "._input.archive zipfile",
    "zstd": "._files.zstd ._files.streams",
    "pdb": "._structure.reading ._structure.pdb_chains ._structure.residue_names",
}


def instrument(owner, module: str) -> None:
    for member in vars(owner).values():
        if inspect.isfunction(member) and member.__module__ == module:
            atheris.instrument_func(member)
        elif inspect.isclass(member) and member.__module__ == module:
            instrument(member, module)


def seed() -> bytes:
    if FORMAT == "zip":
        return zipped({"a.a3m": fasta(), "b/c.json": WRITERS["alphafold3"]()}, method=0)
    if FORMAT == "zstd":
        return zstandard.compress(fasta().encode()) * 2
    if FORMAT == "parquet":
        return parquet(compression="none", store_schema=False)
    if FORMAT == "pdb":
        return "TER\n".join(pdb_text(fold("MG", chain=" ")) for _ in range(2)).encode()
    return WRITERS[FORMAT](width=4).encode()


def read(content: bytes) -> None:
    with contextlib.suppress(rlscontact.AlignmentError):
        if FORMAT == "pdb":
            read_structure(io.BytesIO(content))
            return
        for alignment in rlscontact.read_alignments(io.BytesIO(content), limits={"bytes": 1 << 24}):
            assert alignment.codes.shape == (len(alignment.names), len(alignment.sequence))


for name in MODULES[FORMAT].split():
    module = import_module(name, "rlscontact")
    instrument(module, module.__name__)
warnings.simplefilter("ignore")
corpus = next(argument for argument in sys.argv[1:] if not argument.startswith("-"))
Path(corpus, "seed").write_bytes(seed())
atheris.Setup(sys.argv, read)
atheris.Fuzz()
