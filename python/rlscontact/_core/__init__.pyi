from typing import ClassVar

from . import contacts as contacts
from . import method as method
from . import reading as reading

version: str

class AlignmentError(ValueError): ...

class Alphabet:
    protein: ClassVar[Alphabet]
    rna: ClassVar[Alphabet]
    __members__: ClassVar[dict[str, Alphabet]]
    @property
    def name(self) -> str: ...
    @property
    def letters(self) -> str: ...

def default_threads(cores: int, /) -> int: ...
