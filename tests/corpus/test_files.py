"""Encodings, archives, folders, limits and the count command."""

import bz2
import gzip
import io
import lzma
import pickle
import tarfile
import tracemalloc
import zipfile

import pytest

from entropy_core.cli import main
from entropy_core.corpus import Options, ReadingError, Upload, open_lines, read_corpus
from entropy_core.corpus.counting import chunks
from entropy_core.corpus.files import limits
from entropy_core.corpus.flags import reading_flags

TEXTS = {
    "cp1252": "Die Bären aßen süße Äpfel, während die Vögel über die Straße flogen.",
    "mac-roman": "L'été dernier, les élèves sont allés à la rivière près du château.",
    "cp1250": "Příliš žluťoučký kůň úpěl ďábelské ódy, když šel přes řeku.",
    "iso8859-2": "Wczoraj poszliśmy nad rzekę, żeby zobaczyć, jak słońce zachodzi za górą.",
    "cp1254": "Dün akşam öğrenciler ırmağın kıyısında güneşin batışını izlediler.",
    "cp1251": "Вчера вечером мы пошли к реке, чтобы посмотреть на закат солнца.",
    "koi8-r": "Вчера вечером мы пошли к реке, чтобы посмотреть на закат солнца.",
    "cp1253": "Χθες το βράδυ πήγαμε στο ποτάμι για να δούμε το ηλιοβασίλεμα.",
    "cp1256": "ذهبنا إلى النهر في المساء لنرى غروب الشمس خلف الجبل.",
    "cp949": "어제 저녁에 우리는 해가 지는 것을 보러 강에 갔습니다.",
    "utf-16-le": "Вчера вечером мы пошли к реке.",
    "utf-16-be": "The owl saw the mole.",
    "utf-32": "The owl saw the mole.",
}


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def tarred(content):
    file, entry = io.BytesIO(), tarfile.TarInfo("a.txt")
    entry.size = len(content)
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()


@pytest.mark.parametrize("encoding", TEXTS)
def test_encodings_are_detected(encoding):
    upload = Upload("a.txt", TEXTS[encoding].encode(encoding))
    assert list(open_lines(upload)) == [TEXTS[encoding]]
    guessed = any("guessed" in warning for warning in read_corpus(upload).warnings)
    assert guessed != encoding.startswith("utf")


@pytest.mark.parametrize("text", ["A,für,0.25\nB,für,0.5", "naïve,2\nseñor,1\ngroß,3\ncafé,4"])
def test_a_few_western_letters_are_not_taken_for_rarer_ones(text):
    assert "\n".join(open_lines(Upload("a", text.encode("cp1252")))) == text


def test_an_encoding_can_be_given_or_declared():
    assert read_corpus(Upload("a", b"\xe4"), encoding="cp1251").counts == {"д": 1}
    xml = b'<?xml version="1.0" encoding="ISO-8859-7"?><TEI>\xe4</TEI>'
    assert read_corpus(Upload("a", xml)).counts == {"δ": 1}
    with pytest.raises(ReadingError, match="line 2 is not valid utf-8"):
        read_corpus(Upload("a", b"a\nb\xe4 c"), encoding="utf-8")


def test_a_code_page_that_shows_only_late_in_the_file():
    corpus = read_corpus(Upload("a", b"owl\n" * 200_000 + TEXTS["cp1251"].encode("cp1251")))
    assert (corpus.encoding, corpus.counts["owl"], corpus.counts["вчера"]) == ("cp1251", 200_000, 1)


def test_stray_bytes_and_garbled_letters_are_reported():
    corpus = read_corpus(Upload("a", "café ".encode() * 9 + b"caf\xe9 "))
    assert (corpus.counts, "stray bytes" in corpus.warnings[0]) == ({"café": 10}, True)
    garbled = ("café " * 9).encode().decode("cp1252").encode()
    assert "garbled" in read_corpus(Upload("a", garbled)).warnings[0]


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        tarred,
        lambda b: zipped({"a.gz": gzip.compress(b)}),
    ],
)
def test_archives_are_told_by_content_and_damage_is_named(pack):
    packed = pack(b"owl,3\nmole,1\n")
    assert read_corpus(Upload("a", packed)).counts == {"owl": 3, "mole": 1}
    with pytest.raises(ReadingError, match="damaged"):
        read_corpus(Upload("a", packed[: len(packed) // 2]))
    with pytest.raises(ReadingError, match="damaged"):
        read_corpus(Upload("a", packed[:10] + bytes(len(packed))))


def test_folders_and_archives_pass_over_what_is_not_corpus(tmp_path):
    members = {
        "a.txt": b"owl mole",
        "more/b.txt": "owl".encode("utf-16"),
        "README.md": b"no",
        "b.wav": b"RIFF\x00\x00\x00\x00WAVE",
        "__MACOSX/._a.txt": b"no",
        ".git/config": b"no",
    }
    zipfile.ZipFile(io.BytesIO(zipped(members))).extractall(tmp_path)
    for source in (tmp_path, Upload("a.zip", zipped(members))):
        corpus = read_corpus(source)
        assert corpus.counts == {"owl": 2, "mole": 1}
        assert corpus.warnings == ("Not read: README.md, b.wav.",)
        assert read_corpus(source, ngram=2).counts == {"owl mole": 1}


def test_files_that_cannot_be_added_up_are_refused():
    with pytest.raises(ReadingError, match="cannot be added"):
        read_corpus([Upload("a", b"5 3 1"), Upload("b", b"owl")])
    with pytest.raises(ReadingError, match=r"^b\.csv: line 2"):
        read_corpus([Upload("a", b"owl"), Upload("b.csv", b"owl,1\nmole,-1\n")])


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (b"%PDF-1.7\nowl", "PDF; save it as plain text"),
        (b"\x89PNG\r\n\x1a\n", "image; run text recognition"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"save it as \.docx, \.xlsx"),
        (bytes(range(256)) * 4, "not a text file"),
        (b"", "no words"),
    ],
)
def test_other_files_get_advice(data, advice):
    with pytest.raises(ReadingError, match=advice):
        read_corpus(Upload("a.txt", data))


@pytest.mark.parametrize(
    ("limit", "data", "message"),
    [
        ("UPLOAD_BYTES", b"owl " * 10, "upload is over the limit"),
        ("UNPACKED_UPLOAD_BYTES", zipped({"a": "owl " * 10}), "unpacks to more"),
        ("UNPACKED_UPLOAD_BYTES", gzip.compress(b"owl " * 10), "unpacks to more"),
        ("PACKING_RATIO_FROM_BYTES", gzip.compress(b"owl " * 100_000), "200 times its size"),
        ("ARCHIVE_MEMBERS", zipped(dict.fromkeys("abc", "owl")), "2 members"),
        ("ARCHIVE_DEPTH", gzip.compress(gzip.compress(gzip.compress(b"owl"))), "nested"),
        ("TYPES", b"owl saw mole", "2 types"),
        ("TYPES", b"owl,1\nsaw,1\nmole,1\n", "2 types"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(limit, data, message, monkeypatch):
    assert read_corpus(Upload("a", data)).tokens
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(ReadingError, match=message):
        read_corpus(Upload("a", data))


def test_a_long_file_is_streamed_with_progress(tmp_path, monkeypatch):
    path = tmp_path / "one-line.txt"
    path.write_text(("incomprehensibilities" * 5 + " ") * 200_000)
    fractions = []
    monkeypatch.setattr(chunks, "BATCH_BYTES", 2**18)
    tracemalloc.start()
    corpus = read_corpus(path, progress=fractions.append, documents=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert corpus.tokens == 200_000
    assert peak < path.stat().st_size / 4
    assert fractions == sorted(fractions)
    assert len(set(fractions)) > 50


def test_a_refusal_keeps_its_remedy_across_processes():
    with pytest.raises(ReadingError) as refusal:
        read_corpus(Upload("a.csv", b"word,p\na,0.5\nb,0.5\n"))
    error = pickle.loads(pickle.dumps(refusal.value))
    assert (error.fix, error.reading.columns) == ("sample_size", ("word", "p"))


@pytest.mark.parametrize(
    "options",
    [{"format": "pdf"}, {"ngram": 0}, {"ngram": 1.5}, {"sample_size": -1}, {"encoding": "zip"}],
)
def test_bad_options_are_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        read_corpus(Upload("a", b"owl"), **options)


def test_count_reads_standard_input_and_prints_json(run_json, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"The owl, the"))))
    assert run_json("count", "-", "--keep-case") == {
        "format": "text",
        "encoding": "utf-8",
        "unit": "word",
        "ngram": 1,
        "tokens": 3,
        "types": 3,
        "counts": {"The": 1, "owl": 1, "the": 1},
        "warnings": [],
    }


def test_count_writes_this_for_ever(tmp_path):
    source, written = tmp_path / "a.txt", tmp_path / "list.tsv"
    source.write_text('total total =1+1 " 007')
    assert main(["count", str(source), "--split-on-spaces", "-o", str(written)]) == 0
    assert written.read_bytes() == b'word\tcount\ntotal\t2\n""""\t1\n007\t1\n\'=1+1\t1\n'
    assert read_corpus(written).counts == {"total": 2, "=1+1": 1, '"': 1, "007": 1}
    assert main(["count", str(source), "-o", str(source)]) == 1


def test_count_names_the_flag_that_helps(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("a,0.5\nb,0.5\n")
    assert main(["count", str(tmp_path / "a.csv")]) == 1
    assert capsys.readouterr().err.endswith("(see --sample-size)\n")
    assert main(["count", str(tmp_path / "missing.txt")]) == 1
    assert "missing.txt: there is no such file" in capsys.readouterr().err


def test_count_expands_wildcards_that_the_shell_left(tmp_path, run_json):
    for name in ("a.txt", "b.txt", "c.md"):
        (tmp_path / name).write_text(name[0])
    assert run_json("count", str(tmp_path / "*.txt"))["counts"] == {"a": 1, "b": 1}


def test_flags_give_back_the_options():
    from argparse import ArgumentParser

    from entropy_core.cli.reading import add_reading_options

    options = Options(header=False, column="-x", tiers=("A", "B c"), ngram=2, keep_case=True)
    parser = ArgumentParser()
    add_reading_options(parser)
    assert Options(**vars(parser.parse_args(reading_flags(options)))) == options
