"""Which chain of a structure goes with which predicted chain."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ._core import AlignmentError, Alphabet
from ._core import contacts as native

if TYPE_CHECKING:
    from ._prediction import Prediction
    from ._structure import Chain, Residue, Structure

ChainChoice = str | Sequence[str] | None

# Chains that score this close to the best one count as copies of it.
_COPY_SHARE = 0.8


class Candidate(NamedTuple):
    columns: slice
    chain: Chain
    mapping: native.Mapping

    def residues(self) -> list[Residue | None]:
        """The residue in each of the columns."""
        return [self.chain.residues[k] if k >= 0 else None for k in self.mapping.residues]

    def conflicts_with(self, other: Candidate) -> bool:
        """Whether both claim the same columns or, beyond a frayed end, the same residues."""
        if self.columns == other.columns:
            return True
        if self.chain is not other.chain:
            return False
        shared = (set(self.mapping.residues) & set(other.mapping.residues)) - {-1}
        return len(shared) > min(self.mapping.aligned, other.mapping.aligned) / 10


def chain_label(name: str) -> str:
    return name or "(blank)"


def chain_names(structure: Structure, choice: ChainChoice) -> list[str]:
    """The chains that `choice` names, which must exist. None names none."""
    if choice is None:
        return []
    names = [name.strip() for name in (choice.split(",") if isinstance(choice, str) else choice)]
    present = dict.fromkeys(chain.name for chain in structure.chains)
    for name in names:
        if name not in present:
            raise AlignmentError(
                f"{structure.name}: there is no chain {name!r}; "
                f"its chains are {', '.join(map(chain_label, present))}"
            )
    return names


def align_chain(prediction: Prediction, columns: slice, chain: Chain) -> Candidate:
    family = native.Family(
        Alphabet.__members__[prediction.alphabet],
        prediction.profile[columns].ravel().tolist(),
        prediction.meff,
        prediction.sequence[columns].upper(),
        prediction.has_query,
        prediction.positions[columns].tolist(),
    )
    polymer = native.Polymer(
        "".join(residue.letter for residue in chain.residues),
        [residue.after_break for residue in chain.residues],
    )
    return Candidate(columns, chain, native.map_columns(family, polymer))


def match_chains(
    prediction: Prediction, structure: Structure, choice: ChainChoice
) -> list[Candidate]:
    """The best match for each predicted chain that has one, in the order of the columns."""
    candidates = _candidates(prediction, structure, chain_names(structure, choice))
    remaining = [c for c in candidates if c.mapping.related]
    if not remaining:
        best = max(candidates, key=lambda c: c.mapping.bits)
        raise AlignmentError(
            f"{structure.name}: the structure does not match the alignment: its closest chain, "
            f"{chain_label(best.chain.name)}, is unrelated as far as the sequences show "
            f"({best.mapping.bits:.0f} bits); give a structure from the same family"
        )
    chosen: list[Candidate] = []
    while remaining:
        best = max(remaining, key=_quality)
        if chosen:  # A crystal may hold several complexes: stay within one.
            copies = [c for c in remaining if _is_copy(c, best)]
            best = max(copies, key=lambda c: (_interface_size(c, chosen), _quality(c)))
        chosen.append(best)
        remaining = [c for c in remaining if not c.conflicts_with(best)]
    return sorted(chosen, key=lambda c: c.columns.start)


def _candidates(prediction: Prediction, structure: Structure, names: list[str]) -> list[Candidate]:
    slices = prediction._chain_slices()
    in_order = len(names) == len(slices)
    candidates = [
        align_chain(prediction, columns, chain)
        for k, columns in enumerate(slices)
        for chain in structure.chains
        if chain.alphabet == prediction.alphabet
        and (chain.name == names[k] if in_order else not names or chain.name in names)
    ]
    if not candidates:
        kind = "protein" if prediction.alphabet == "protein" else "nucleic acid"
        where = f"chain {', '.join(map(chain_label, names))}" if names else "the structure"
        raise AlignmentError(
            f"{structure.name}: {where} does not match the alignment: it holds no {kind}"
        )
    return candidates


def _quality(candidate: Candidate) -> float:
    return candidate.mapping.bits


def _is_copy(candidate: Candidate, best: Candidate) -> bool:
    return (
        candidate.columns == best.columns
        and candidate.mapping.by_query == best.mapping.by_query
        and candidate.mapping.bits >= _COPY_SHARE * best.mapping.bits
    )


def _interface_size(candidate: Candidate, others: list[Candidate]) -> int:
    own = [residue.atoms for residue in candidate.residues() if residue]
    rest = [residue.atoms for other in others for residue in other.residues() if residue]
    return int(native.contact_map(own + rest)[: len(own), len(own) :].sum())
