"""Which format a file has, and the binary formats as tables. The content decides, and never the name."""

import bz2
import gzip
import io
import json
import lzma
import math
import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from hyperscope.core.errors import InputError, NotInstalledError, needs_installed
from hyperscope.core.files.text import Upload, decoded, read_bytes
from hyperscope.core.limits import MAX_FILE_BYTES, check_attribute_count, check_file_size, resource_limits
from hyperscope.core.networks.reading import graph_formats, objects
from hyperscope.core.networks.reading.table import Table, text_of
from hyperscope.core.networks.reading.text_tables import text_tables

_DEEPEST = 3  # archives within archives
_HEAD = 100_000  # characters in which a format is recognised

_TORCH = 'numpy.save("points.npy", torch.load(FILE)[KEY].detach().cpu().numpy())'
_NOT_READ = {
    rb"\x80[\x02-\x05]": "a Python pickle, which is never opened because it can run code. Load it where you "
    'trust it, and export it: model.kv.save_word2vec_format("points.txt") for gensim, or else '
    'numpy.save("points.npy", points)',
    rb"\x89HDF\r\n": 'HDF5. Export it: numpy.save("points.npy", h5py.File(FILE)[KEY]), or for AnnData '
    'numpy.save("points.npy", anndata.read_h5ad(FILE).obsm[KEY])',
    rb"MATLAB 7\.3": "in MATLAB's format 7.3. Export it: save('points.mat', 'X', '-v7')",
    rb"RD[XA][23]\n|X\n\x00\x00\x00[\x02\x03]": "data of R. Export it: write.csv(x, 'points.csv')",
    rb"SQLite format 3": 'an SQLite database. Export it: sqlite3 -header -csv FILE "select * from T" > T.csv',
    rb"(?s)(\s|//[^\n]*\n|/\*.*?\*/)*(strict\s+)?(di)?graph(\s+(\w+|\"[^\"]*\"))?\s*\{": "in Graphviz's DOT "
    'format. Export it: networkx.write_graphml(networkx.nx_pydot.read_dot(FILE), "graph.graphml")',
    rb"(?s)\s*(@prefix |<.{0,2000}<(rdf:RDF|Ontology)\b)": "an ontology in RDF or OWL. Export it: "
    "robot convert --input FILE --output terms.obo",
    rb"(?s)\s*<.{0,2000}<?(phyloxml|nexml)\b": "a tree in XML. Export it: "
    'Bio.Phylo.convert(FILE, "phyloxml", "tree.nwk", "newick")',
    rb"(?i)\s*<(!doctype html|html)": "a web page. If it shows your data, download the raw file from there",
}
"""How a format that is not read begins, and what to say of it."""


def tables_of(source: object) -> list[Table]:
    """Return the tables in a path, an upload or a Python object."""
    if isinstance(source, Upload):
        return _tables_in(*source)
    if isinstance(source, str | os.PathLike):
        return _tables_in(Path(source).name, read_bytes(Path(source)))
    return _guarded("The object", "a network", lambda: objects.object_tables(source))


def _tables_in(title: str, data: bytes, depth: int = 0) -> list[Table]:
    if depth > _DEEPEST:
        raise InputError(f"{title} is packed too many times over. Unpack it first.")
    for start, (kind, opener) in _COMPRESSIONS.items():
        if re.match(start, data):
            return _tables_in(title, _decompressed(title, kind, opener, data), depth + 1)
    if data.startswith(b"PK\x03\x04"):
        return _guarded(title, "a zip archive", lambda: _zip(title, data, depth))
    if data[257:262] == b"ustar":
        return _guarded(title, "a tar archive", lambda: _tar(title, data, depth))
    # The first bytes of safetensors are a length, which could look like anything.
    is_safetensors = data[4:10] == b'\0\0\0\0{"'
    for start, what in _NOT_READ.items():
        if not is_safetensors and re.match(start, data[:4_000]):
            raise InputError(f"{title} is {what}.")
    if len(data) > MAX_FILE_BYTES:  # only its start was read
        check_file_size(len(data), title)
    for start, (kind, read) in _BINARY_FORMATS.items():
        if re.match(start, data[:4_000]):
            return _guarded(title, kind, lambda: read(title, data))  # noqa: B023
    text = _text(title, data)
    data = b""  # a large file should not be held twice
    for pattern, (kind, parse) in _TEXT_FORMATS.items():
        if re.search(pattern, text[:_HEAD]):
            return _guarded(title, kind, lambda: parse(title, text))  # noqa: B023
    return text_tables(title, text)


def _guarded(title: str, kind: str, read: Callable[[], list[Table]]) -> list[Table]:
    """Return what `read` returns. The libraries raise errors of many kinds, which become `InputError`."""
    try:
        with needs_installed(f"Reading {title} as {kind}", "hyperscope serve FILE"):
            return read()
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"{title} is nested too deeply. Give it as a table of child and parent.") from None
    except Exception as error:
        raise InputError(f"{title} cannot be read as {kind}: {str(error)[:200]}. Save it again.") from None


def _text(title: str, data: bytes) -> str:
    """Return a file's text, in the encoding that it declares if it is XML."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""", data[:200])
    try:
        return data.decode(declared[1].decode()) if declared else decoded(data)
    except (LookupError, UnicodeError):
        return _text(title, data.replace(b"encoding=", b"was=", 1))
    except InputError as error:
        raise InputError(f"{title}: {error}") from None


def _decompressed(title: str, kind: str, opener: Callable[..., Any], data: bytes) -> bytes:
    pieces, size = [], 0
    try:
        with opener(io.BytesIO(data)) as file:
            while piece := file.read(1 << 20):
                pieces.append(piece)
                size += len(piece)
                check_file_size(size, f"Once unpacked, {title}")
    except InputError:
        raise
    except Exception:  # each of the three libraries has errors of its own
        raise InputError(f"{title} is a damaged {kind} file. Fetch it again.") from None
    return b"".join(pieces)


def _zip(title: str, data: bytes, depth: int) -> list[Table]:
    """Return the tables of a plain archive, or of a format that is a zip archive inside."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
    if any(name.endswith("/data.pkl") for name in names):
        raise InputError(
            f"{title} is a file of PyTorch, which is never opened because it can run code. "
            f"Export it: {_TORCH}."
        )
    check_file_size(sum(entry.file_size for entry in archive.infolist()), f"Once unpacked, {title}")
    if "[Content_Types].xml" in names or "mimetype" in names:
        return _spreadsheet(title, data)
    if {"format.npy", "shape.npy", "data.npy"} <= set(names):
        from scipy.sparse import load_npz  # it takes a while to load

        for name in names:
            _array(archive.read(name))
        return objects.sparse_tables(title, load_npz(io.BytesIO(data)))
    if all(name.endswith(".npy") for name in names):
        return _npz(title, {name[:-4]: archive.read(name) for name in names})
    return _members(title, ((name, archive.read(name)) for name in names), depth)


def _npz(title: str, members: dict[str, bytes]) -> list[Table]:
    pickled = [key for key, content in members.items() if b"'|O'" in content[:200]]
    if len(pickled) == len(members):
        raise ValueError("it holds Python objects, which are never unpickled")
    arrays = {key: _array(content) for key, content in members.items() if key not in pickled}
    tables = objects.archive_tables(title, arrays)
    tables[0].notes += [
        f"Warning: {title}/{key} holds Python objects, which are never unpickled. Save it with .astype(str)."
        for key in pickled
    ]
    return tables


def _tar(title: str, data: bytes, depth: int) -> list[Table]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        entries = [entry for entry in archive if entry.isfile()]
        check_file_size(sum(entry.size for entry in entries), f"Once unpacked, {title}")
        files = [(entry.name, archive.extractfile(entry)) for entry in entries]
        return _members(title, ((name, file.read()) for name, file in files if file), depth)


def _members(title: str, members: Iterable[tuple[str, bytes]], depth: int) -> list[Table]:
    """Return the tables of the files in an archive, but not of its hidden files and its documents."""
    tables, cells = [], 0
    for name, content in members:
        if not re.search(r"(?i)(^|/)(\.[^/]|__MACOSX|readme|licen[cs]e|meta\.)|\.(md|pdf|png)$", name):
            found = _tables_in(f"{title}/{name}", content, depth + 1)
            cells += sum(len(table) * len(table.columns) for table in found)
            if cells > resource_limits.get().file_bytes // 2:
                raise InputError(
                    f"{title} holds too much to read at once. Give only the files that you need."
                )
            tables += found
    if not tables:
        raise InputError(f"{title} holds no file of data.")
    return tables


def _array(data: bytes) -> Any:
    """Return the array in a .npy file, once its data has been found to be as long as its header claims."""
    file, npy = io.BytesIO(data), np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, fortran_order, dtype = read_header(file)
    if dtype.hasobject:
        raise ValueError("it holds Python objects, which are never unpickled")
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data) - file.tell():
        raise ValueError(f"it claims the shape {shape}, but is cut short")
    values = np.frombuffer(data, dtype, math.prod(shape), file.tell())
    return values.reshape(shape, order="F" if fortran_order else "C")


def _npy(title: str, data: bytes) -> list[Table]:
    return [objects.array_table(title, _array(data))]


def _matlab(title: str, data: bytes) -> list[Table]:
    from scipy.io import loadmat, whosmat

    for _, shape, kind in whosmat(io.BytesIO(data)):
        if kind != "sparse":
            check_attribute_count(shape[0], math.prod(shape[1:]), title)
    variables = loadmat(io.BytesIO(data), squeeze_me=True)
    members = {key: value for key, value in variables.items() if not key.startswith("__")}
    for key, value in members.items():
        if isinstance(value, np.ndarray) and value.dtype.kind == "U":
            members[key] = np.char.rstrip(value)  # the rows of a matrix of characters are padded
    return objects.archive_tables(title, members)


def _safetensors(title: str, data: bytes) -> list[Table]:
    from safetensors import deserialize

    members = {}
    for key, tensor in sorted(deserialize(data)):  # type: ignore[no-untyped-call]
        if tensor["dtype"] == "BF16":  # NumPy lacks it, but it is the upper half of a float32
            values = (np.frombuffer(tensor["data"], "<u2").astype("<u4") << 16).view("<f4")
        elif number := re.fullmatch("([FIU])([0-9]+)", tensor["dtype"]):
            values = np.frombuffer(tensor["data"], f"<{number[1].lower()}{int(number[2]) // 8}")
        else:
            continue
        members[key] = values.reshape(tensor["shape"])
    return objects.archive_tables(title, members)


def _spreadsheet(title: str, data: bytes) -> list[Table]:
    """Return the tables of a workbook's sheets. Each is read as text, where titles and headers are found."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    sheets = {name: sheet for name, sheet in sheets.items() if sheet.height}
    tables: list[Table] = []
    notes = []
    for name, sheet in sheets.items():
        check_attribute_count(sheet.height, sheet.width, title)
        text = "".join("\t".join(map(_quoted_cell, row)) + "\t\n" for row in sheet.to_python())
        try:
            tables += text_tables(f"{title}/{name}" if len(sheets) > 1 else title, text)
        except InputError as error:
            if len(sheets) == 1:
                raise
            notes.append(f"Warning: a sheet was passed over. {error}")
    if not tables:
        raise InputError(f"{title} has no rows. It should hold coordinates or edges, one to a row.")
    for table in tables:
        table.optional = len(sheets) > 1
    tables[0].notes += notes
    return tables


def _quoted_cell(value: object) -> str:
    text = text_of(value)
    return '"' + " ".join(text.replace('"', '""').splitlines()) + '"' if isinstance(value, str) else text


def _arrow(title: str, data: bytes) -> list[Table]:
    try:
        import pyarrow.feather
        import pyarrow.parquet
    except ImportError:
        raise NotInstalledError(
            f"{title} is in the Parquet or Arrow format, which needs the installed version of Hyperscope "
            "with the extra hyperscope[parquet]. Add that with: pip install pyarrow. Or export it: "
            'pandas.read_parquet(FILE).to_csv("table.csv").'
        ) from None
    file = pyarrow.BufferReader(data)
    if not data.startswith(b"PAR1"):
        return [objects.frame_table(title, pyarrow.feather.read_table(file))]
    parquet = pyarrow.parquet.ParquetFile(file)
    check_attribute_count(parquet.metadata.num_rows, parquet.metadata.num_columns, title)
    return [objects.frame_table(title, parquet.read())]


def _binary_word2vec(title: str, data: bytes) -> list[Table]:
    """Return the vectors of a file in which each name is followed by a space and then its float32 entries."""
    count, dimension = map(int, data[: data.index(b"\n")].split())
    names, vectors, start = [], [], data.index(b"\n") + 1
    for _ in range(count):
        space = data.index(b" ", start)
        names.append(data[start:space].lstrip(b"\n").decode(errors="replace"))
        vectors.append(np.frombuffer(data, "<f4", dimension, space + 1))
        start = space + 1 + 4 * dimension
    return [objects.named_vectors(title, names, np.array(vectors))]


def _json(title: str, text: str) -> list[Table]:
    text = re.sub(r"(?m)^[ \t]*(//|```).*", "", text)
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        content = [json.loads(line) for line in text.splitlines() if line.strip()]  # JSON Lines
    return objects.object_tables(content, title)


_COMPRESSIONS: dict[bytes, tuple[str, Callable[..., Any]]] = {
    rb"\x1f\x8b": ("gzip", gzip.open),
    rb"BZh[1-9]1AY": ("bzip2", bz2.open),
    rb"\xfd7zXZ": ("xz", lzma.open),
}
_BINARY_FORMATS: dict[bytes, tuple[str, Callable[[str, bytes], list[Table]]]] = {
    rb"\x93NUMPY": ("a NumPy array of numbers", _npy),
    rb"MATLAB 5": ("a MATLAB file", _matlab),
    rb'(?s).{4}\0{4}\{"': ("safetensors", _safetensors),
    rb"\xd0\xcf\x11\xe0": ("an Excel workbook", _spreadsheet),
    rb"PAR1\x15|ARROW1": ("Parquet or Arrow", _arrow),
    rb"(?s)[0-9]+ [0-9]+\n\S+ .*?[\x01-\x08\x0e-\x19]": ("binary word2vec", _binary_word2vec),
}
"""How each binary format begins, with its name and its reader."""
_TEXT_FORMATS: dict[str, tuple[str, Callable[[str, str], list[Table]]]] = {
    r"<graphml": ("GraphML", graph_formats.graphml),
    r"<gexf": ("GEXF", graph_formats.gexf),
    r"(?m)^\s*graph\s*\[": ("GML", graph_formats.gml),
    r"(?mi)^\s*\*vertices": ("Pajek", graph_formats.pajek),
    r"(?m)^\S+ [0-9]+\r?\n\S+ \{.*\}\r?$": ("lists of neighbours", graph_formats.multiline_adjacency),
    r"(?i)\A%%matrixmarket": ("Matrix Market", graph_formats.matrix_market),
    r"(?i)\A\s*#nexus": ("Nexus", graph_formats.phylogeny),
    r"\A\s*(\[[^\]]*\]\s*)?\((\s*\(|[^;]*\)[^;\s()]*\s*;\s*(\Z|[(\[]))": ("Newick", graph_formats.phylogeny),
    r"(?m)\Aformat-version:|^\[Term\]\s*$": ("OBO", graph_formats.obo),
    r'\A(\s*(//|```).*)*\s*(\{\s*["}]|\[\s*[\[{"]|\[[-0-9.,\s]*(\]\s*)?\Z)': ("JSON", _json),
}
"""A pattern that the start of each text format holds, with its name and its reader."""
