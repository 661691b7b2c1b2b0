from pathlib import Path

import pytest

from waltz.errors import InputError
from waltz.files import limits, read, read_text, write_atomically


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (b"Dear diary", "not an image"),
        (bytes(range(256)), "not an image"),
        (b"%!PS-Adobe-3.0 EPSF-3.0", "not an image"),
        (b"<!DOCTYPE html><html>", "a web page"),
        (b"\x89PNG\r\n\x1a\n", "the PNG file is cut off or damaged"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(read_bytes, data, cause):
    with pytest.raises(InputError, match=rf"\.TXT: .*{cause}"):
        read_bytes(data)


@pytest.mark.parametrize("reader", [read, read_text])
def test_what_is_no_file_is_refused(tmp_path, reader):
    with pytest.raises(InputError, match=r"gone\.png: no such file"):
        reader(tmp_path / "gone.png")
    with pytest.raises(InputError, match="a folder"):
        reader(tmp_path)


def test_a_huge_file_is_refused(read_bytes, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MB)
    with pytest.raises(InputError, match="the limit is 1 MB"):
        read_bytes(bytes(limits.MB + 1))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_as_editors_save_it(tmp_path, encoding, newline):
    text = "A–É +\nB-C >\n"
    (tmp_path / "answer").write_bytes(text.replace("\n", newline).encode(encoding))
    assert read_text(tmp_path / "answer") == text


def test_writing_makes_folders_and_leaves_nothing_else(tmp_path):
    for data in (b"old", b"new"):
        write_atomically(tmp_path / "a" / "b.png", data)
    assert [(file.name, file.read_bytes()) for file in (tmp_path / "a").iterdir()] == [("b.png", b"new")]


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch, failure, raised):
    def write_half(path, data):
        path.write_text("ne")
        raise failure

    (tmp_path / "b.png").write_bytes(b"old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(raised):
        write_atomically(tmp_path / "b.png", b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("b.png", b"old")]


def test_an_unwritable_path_names_the_cause(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="it is a folder"):
        write_atomically(tmp_path, b"")
    with pytest.raises(InputError, match="a file is in the place of its folder"):
        write_atomically(tmp_path / "file" / "b.png", b"")


def test_a_read_only_file_is_not_replaced(tmp_path):
    (path := tmp_path / "key.png").write_bytes(b"old")
    path.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
