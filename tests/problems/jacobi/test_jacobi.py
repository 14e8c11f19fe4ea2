"""Jacobi's method, and Matrix Market files."""

import gzip
import json
import struct

import pytest

from support import ROOT, bsf, refusal, result, settings

CONFIG = ROOT / "configs" / "jacobi.yaml"
BANNER = "%%MatrixMarket matrix "
# Each is [[4, 1, 0], [1, 5, 2], [0, 2, 6]].
SPELLINGS = [
    BANNER + "coordinate real general\n% note\n\n3 3 8\n1 1 3\n1 1 1\n2 1 1\n1 2 1\n2 2 5\n3 2 2\n2 3 2\n3 3 6\n",
    BANNER + "coordinate integer symmetric\n3 3 5\n1 1 4\n2 1 1\n2 2 5\n3 2 2\n3 3 6",
    BANNER + "array real general\n3 3\n4\n1\n0\n1\n5\n2\n0\n2\n0.6D1\n",
    BANNER + "coordinate unsigned-integer symmetric\n3 3 5\n1 1 4\n2 1 1\n2 2 5\n3 2 2\n3 3 6\n",
    BANNER + "array unsigned-integer symmetric\n3 3\n4\n1\n0\n5\n2\n6\n",
    BANNER.upper() + "ARRAY REAL SYMMETRIC\r\n3\t3\r\n4\r\n1\r\n0\r\n5\r\n2\r\n6\r\n",
]
RIGHT_SIDE = BANNER + "array real general\n3 1\n6\n17\n22\n"


def config_for(folder, matrix, right_side=None):
    (folder / "a.mtx").write_bytes(matrix if isinstance(matrix, bytes) else matrix.encode())
    (folder / "b.mtx").write_text(right_side or "")
    config = folder / "system.yaml"
    config.write_text("problem: jacobi\nmodel:\n  file: a.mtx\n" + ("  right_side: b.mtx\n" if right_side else ""))
    return config


@pytest.mark.parametrize("ranks", [1, 2, 3, 5])
def test_a_generated_system(ranks, tmp_path):
    answer = result("run", CONFIG, *settings(model__size=101), "--solution", tmp_path / "x.json", ranks=ranks)
    assert answer["status"] == "converged"
    assert json.loads((tmp_path / "x.json").read_text())["values"] == pytest.approx([1 + j / 101 for j in range(101)])


@pytest.mark.parametrize("ranks", [1, 4])
def test_a_sparse_grid(ranks):
    answer = result("run", CONFIG, *settings(model__grid=8), "--threads", 2, ranks=ranks)
    assert answer["values"] == pytest.approx([1 + j / 64 for j in range(64)])


@pytest.mark.parametrize("text", [*SPELLINGS, gzip.compress(SPELLINGS[0].encode("utf-16"))], ids=range(7))
def test_every_spelling_of_a_matrix(text, tmp_path):
    assert result("run", config_for(tmp_path, text, RIGHT_SIDE))["values"] == pytest.approx([1, 2, 3])


def test_without_a_right_side_the_solution_is_ones(tmp_path):
    assert result("run", config_for(tmp_path, SPELLINGS[1]), ranks=5)["values"] == pytest.approx([1, 1, 1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a Matrix Market file starts with"),
        (BANNER + "coordinate complex general\n", "a.mtx:1: cannot read a file of the kind 'complex'"),
        (BANNER + "array real general\n1 2\n1\n1\n", "a.mtx:2: the matrix must be square"),
        (BANNER + "coordinate real general\n2 2 2\n1 1 1\n", "ends after 1 of its 2 entries"),
        (BANNER + "coordinate real general\n1 1 1\n1 1 1\n1 1 1\n", "a.mtx:4: there are more entries"),
        (BANNER + "coordinate real general\n2 2 2\n0 1 1\n", "a.mtx:3: expected a row from 1 to 2"),
        (BANNER + "coordinate real general\n1 1 1\n1 1 1,5\n", "a.mtx:3: expected a finite number"),
        (BANNER + "coordinate real general\n1 1 1\n1 1 1 5\n", "a.mtx:3: unexpected '5'"),
        (BANNER + "coordinate pattern general\n2 2 2\n1 1\n2 1\n", "which is zero in row 2"),
        (BANNER + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "a.mtx:4: a symmetric file may hold one"),
        (BANNER + "array real general\n2000000000 2000000000\n", "a.mtx:2: "),
    ],
)
def test_a_bad_matrix_is_refused(text, message, tmp_path):
    assert message in refusal("run", config_for(tmp_path, text))


def test_a_right_side_of_another_length_is_refused(tmp_path):
    config = config_for(tmp_path, SPELLINGS[0], BANNER + "array real general\n1 1\n6\n")
    assert "b.mtx:2: the right side must be 3 by 1" in refusal("run", config)


def test_divergence_is_an_error():
    answer = result("run", CONFIG, *settings(model__size=20, model__dominance=0.1), code=1)
    assert answer["status"] == "numerical_error"


@pytest.mark.parametrize("iterations", [30, 31])
def test_it_resumes_on_other_ranks(iterations, tmp_path):
    words = ["run", CONFIG, *settings(model__size=50)]
    whole = result(*words)
    stopped = result(*words, *settings(limits__iterations=iterations), "--checkpoint", tmp_path / "saved", code=1)
    resumed = result(*words, "--resume", tmp_path / "saved", ranks=3)
    assert (stopped["status"], resumed["iterations"]) == ("iteration_limit", whole["iterations"])
    assert resumed["values"] == pytest.approx(whole["values"], rel=1e-13)


@pytest.mark.parametrize(("ending", "separator"), [("csv", ","), ("sol", " ")])
def test_the_solution_in_other_formats(ending, separator, tmp_path):
    file = tmp_path / f"x.{ending}"
    values = result("run", config_for(tmp_path, SPELLINGS[0], RIGHT_SIDE), "--solution", file)["values"]
    assert [float(line.split(separator)[1]) for line in file.read_text().splitlines() if line[0] == "x"] == values


def scattered_ring(folder, size=401, zero_at=None):
    """A system whose numbering hides its locality, and whose solution is 1, 2, 3, ..."""
    entries = [(i, i, 0 if i == zero_at else 4) for i in range(size)]
    entries += [(i, (i + stride) % size, -1) for stride in (157, -157) for i in range(size)]
    right_side = [0] * size
    for i, j, value in entries:
        right_side[i] += value * (j + 1)
    return config_for(
        folder,
        f"{BANNER}coordinate real general\n{size} {size} {len(entries)}\n"
        + "".join(f"{i + 1} {j + 1} {value}\n" for i, j, value in entries),
        f"{BANNER}array real general\n1 {size}\n" + "".join(f"{value}\n" for value in right_side),
    )


@pytest.mark.parametrize(("first", "then"), [("always", "never"), ("never", "always")])
def test_renumbering_does_not_show_in_checkpoints_or_the_solution(first, then, tmp_path):
    words, saved = ["run", scattered_ring(tmp_path)], tmp_path / "saved"
    result(*words, *settings(parameters__renumber=first, limits__iterations=9), "--checkpoint", saved, code=1)
    words += [*settings(parameters__renumber=then), "--solution", tmp_path / "x.json"]
    assert result(*words)["iterations"] == result(*words, "--resume", saved, ranks=2)["iterations"]
    assert json.loads((tmp_path / "x.json").read_text())["values"] == pytest.approx(range(1, 402), abs=1e-6)


def test_renumbering_does_not_show_in_an_error(tmp_path):
    assert "zero in row 78" in refusal(
        "run", scattered_ring(tmp_path, zero_at=77), "--set", "parameters.renumber=always"
    )


def test_a_renumbered_system_from_files_passes_the_check(tmp_path):
    done = bsf("check", scattered_ring(tmp_path, size=2003), "--set", "parameters.renumber=always")
    assert done.returncode == 0, done.stdout + done.stderr


def released_digest(rows):
    """Of (columns, values, right side) for each row, as version 1.0 ties a checkpoint to files."""
    state = 0
    for columns, values, right_side in rows:
        arrays = [struct.pack(f"<{len(columns)}i", *columns), struct.pack(f"<{len(values)}d", *values)]
        data = b"".join(array + bytes(-len(array) % 8) + struct.pack("<Q", len(array)) for array in arrays)
        for (word,) in struct.iter_unpack("<Q", data + struct.pack("<d", right_side)):
            mixed = (state ^ word) * 0x9E3779B97F4A7C15 % 2**64
            state = ((mixed << 29 | mixed >> 35) + 0x632BE59BD9B4E019) % 2**64
    return struct.pack("<Q", state)


@pytest.mark.parametrize(("right_side", "sums", "ranks"), [(RIGHT_SIDE, [6, 17, 22], 2), (None, [5, 8, 8], 1)])
def test_checkpoints_name_files_as_version_1_0_did(right_side, sums, ranks, tmp_path):
    text = BANNER + "coordinate real symmetric\n3 3 7\n3 3 6\n1 1 3\n3 2 2\n3 1 0\n2 1 1\n2 2 5\n1 1 1\n"
    words = ["run", config_for(tmp_path, text, right_side), *settings(limits__iterations=1), "--threads", 2]
    result(*words, "--checkpoint", tmp_path / "saved", code=1, ranks=ranks)
    rows = zip([[0, 1, 0], [2, 0, 1], [2, 1]], [[3, 1, 1], [2, 1, 5], [6, 2]], sums, strict=True)
    assert released_digest(rows) in (tmp_path / "saved").read_bytes()
