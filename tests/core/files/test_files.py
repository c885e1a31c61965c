import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import InputError, grid
from hyperscope.core.files.coloring import ColoringEntry, read_coloring, write_coloring
from support.strategies import grids, vertices, weights

G711 = grid("G711")


@given(st.data(), grids, st.sampled_from([None, "red"]))
def test_a_colouring_comes_back_as_it_was_written(data, g, fill):
    entry = st.builds(ColoringEntry, st.sampled_from(["red", "blue"]), vertices(g), weights)
    entries = data.draw(st.lists(entry, min_size=1, max_size=5))
    read = read_coloring(write_coloring(g, 60, fill, entries).encode(), G711)
    assert (read.grid.name, read.radius, read.fill, repr(read.entries)) == (g.name, 60, fill, repr(entries))


@pytest.mark.parametrize(
    "data",
    [
        b"7:12,red\n1:0,blue,0.5",
        b"7:12 red\r1:0   blue 0.5\r",
        b"\xef\xbb\xbfVertex;Colour;Weight\r\n\r\n07:12:00;Red;\r\n;;\r\n1:00;BLUE;0,5\r\n",
        b'My paint, caf\xe9\n# a note\nweight,color,vertex,note\n1,"red",7:12,\n"0,5",blue,1:0,x\n',
        "7:12\tred\t1\n1:0\tblue\t5e-1\n".encode("utf-16"),
    ],
)
def test_files_as_people_save_them(data):
    assert read_coloring(data, G711).entries == [("red", (7, 12), 1), ("blue", (1, 0), 0.5)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no rows"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        (b"1:0,red\n\n1:7,red", "Line 3: G711 has no vertex 1:7"),
        (b"1:0", "Line 1: It needs a vertex and a colour"),
        (b"1:0,red,inf", "not a finite number"),
        (b"1:0,red,1e999", "not a finite number"),
        (b"1:0,red,0,5", "more than 3 columns"),
        (b"1:0;red;1,250", "two ways"),
        (b"1:0;red;0,5\n1:1;red;1.250", "both points and commas"),
        (b"vertex,color,wieght\n1:0,red,5", "'wieght' holds numbers"),
        (b"ring,index,color\n1,0,red", "'ring' is not an address"),
        (b"all,red\nall,blue", "Only one line"),
        (b"vertex,color,grid\n1:0,red,G710\n1:0,red,G711", "Line 3: Its grid differs"),
    ],
)
def test_bad_files_are_named(data, cause):
    with pytest.raises(InputError, match=cause):
        read_coloring(data, G711)
