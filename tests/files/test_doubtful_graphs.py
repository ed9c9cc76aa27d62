"""Where we cannot be sure what a graph file means, we warn or refuse."""

import pytest

import ldrn_lab as lab

TWO_MODE = '*Vertices 5 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n5 "z"\n*Matrix\n'


def capacity(tmp_path, text, source="s", destination="t", name="graph.txt"):
    (path := tmp_path / name).write_text(text)
    return lab.capacity(lab.load_network(path, source, [destination], mesh=True))


@pytest.mark.parametrize(
    ("comment", "is_two_way", "is_sure"),
    [
        ("not directed", True, True),
        ("This graph is not directed.", True, True),
        ("non-directed", True, True),
        ("directed: false", True, True),
        ("is_directed = 0", True, True),
        ("Undirected graph: roads.txt", True, True),
        ("sym unweighted", True, True),
        ("Directed graph (each unordered pair of nodes is saved once): a.txt", False, True),
        ("not undirected", False, True),
        ("asym", False, True),
        ("made from an undirected graph", True, False),
        ("it isn't directed", False, False),
        ("directed? no", False, False),
        ("directed\n# undirected", False, False),
        ("links work in both directions\n# from to", False, False),
    ],
)
def test_a_comment_on_direction(tmp_path, caplog, comment, is_two_way, is_sure):
    assert capacity(tmp_path, f"# {comment}\ns a\nt a\n") == is_two_way
    assert ("If that is wrong" not in caplog.text) == is_sure


@pytest.mark.parametrize(
    ("title", "warns"), [("Undirected links", True), ("Directed links", False), ("Links", False)]
)
def test_a_tables_title_on_direction(tmp_path, caplog, title, warns):
    assert capacity(tmp_path, f"{title}\nfrom,to\ns,a\nt,a\n", name="links.csv") == 0
    assert ("add a column 'type'" in caplog.text) == warns


def test_a_two_mode_matrix_joins_one_kind_of_vertex_to_the_other(tmp_path, caplog):
    found = {v: capacity(tmp_path, TWO_MODE + "0 1 0\n1 0 1\n", "a", v, "g.net") for v in "bxyz"}
    assert found == {"b": 0, "x": 0, "y": 1, "z": 0} and "two-mode" in caplog.text


def test_a_matrix_follows_vertices_that_count_from_zero(tmp_path):
    assert capacity(tmp_path, '*Vertices 2\n0 "s"\n1 "t"\n*Matrix\n0 1\n0 0\n', name="g.net") == 1


@pytest.mark.parametrize(
    ("rows", "words"), [("0 1 0\n", "2 rows, not 1"), ("0 1\n1 0 1\n", "Line 8.* 3 entries")]
)
def test_a_matrix_of_the_wrong_shape_is_refused(tmp_path, rows, words):
    with pytest.raises(lab.InputError, match=words):
        capacity(tmp_path, TWO_MODE + rows, "a", "x", "g.net")


@pytest.mark.parametrize(("wide", "wanted"), [("2.000", 2), ("2.0E0", 2), ("null", None)])
def test_a_bad_number_matters_only_where_it_is_used(tmp_path, wide, wanted):
    text = f"""<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph defaultedgetype="directed">
    <attributes class="node"><attribute id="h" title="height" type="double"/></attributes>
    <attributes class="edge"><attribute id="c" title="capacity" type="double"/>
    <attribute id="y" title="year" type="integer"/></attributes>
    <nodes><node id="s"><attvalues><attvalue for="h" value="null"/></attvalues></node><node id="t"/></nodes>
    <edges><edge source="s" target="t"><attvalues><attvalue for="c" value="{wide}"/>
    <attvalue for="y" value="n/a"/></attvalues></edge></edges></graph></gexf>"""
    if wanted:
        assert capacity(tmp_path, text, name="g.gexf") == wanted
    else:
        with pytest.raises(lab.InputError, match="capacity.*null"):
            capacity(tmp_path, text, name="g.gexf")
