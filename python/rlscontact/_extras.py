"""The optional dependencies, and what to say when one is missing."""

from importlib.util import find_spec

_EXTRAS = {
    "structure": ("gemmi", "reading a structure"),
    "plot": ("matplotlib", "drawing a contact map"),
    "cluster": ("distributed", "running on a Dask cluster"),
}


def require(extra: str) -> None:
    """Raise ImportError, with the command that helps, unless the extra is installed."""
    module, purpose = _EXTRAS[extra]
    if find_spec(module) is None:
        raise ModuleNotFoundError(
            f"{purpose} needs {module}: pip install {module} "
            f'(or, with this package, pip install "rlscontact[{extra}]")',
            name=module,
        )
