"""Text in any of the usual encodings, turned into UTF-8 a block at a time."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from calculation.messages import Refusal, message, verbatim
from reviews.market.reading.cells.text import not_one_of
from reviews.market.reading.files.sheets import count_lines
from reviews.market.reading.inquiry import Inquiry

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NAMES = {"utf-8": "UTF-8", "cp932": "Shift_JIS (cp932)", "euc_jis_2004": "EUC-JP", "cp1252": "Windows-1252"}
_CHOICES = {"utf-8": "utf-8", "cp932": "cp932", "euc-jp": "euc_jis_2004", "cp1252": "cp1252"}
_SAMPLE = 20_000
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
# Latin text that is misread as Japanese gives lone characters that touch a lower-case letter.
_AMID_LATIN = re.compile(r"(?<=[a-z])[^\x00-\x7f、。’”　](?![^\x00-\x7f])")
_HALF_WIDTH_KANA = r"[ｦｯ-ﾝ･]|(?<=[ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<=[ﾊ-ﾎ])ﾟ|(?<=[ｷｼﾁﾆﾋﾐﾘﾌﾞﾟ])[ｬｭｮ]|(?<=[ｳﾃﾌﾞ])[ｧ-ｫ]|(?<=[ｼﾁ])ｪ"
_HALF_WIDTH_WORD = re.compile(rf"(?<![^\x00-\x7f])(?:{_HALF_WIDTH_KANA}){{3,}}(?![^\x00-\x7f])")


def as_utf8(blocks: Iterator[bytes], inquiry: Inquiry) -> Iterator[bytes]:
    """The encoding is settled at the first block that is not plain ASCII."""
    first = next(blocks, b"")
    encoding = _declared(first)
    if encoding is None and _CONTROL.search(first, 0, _SAMPLE):
        raise Refusal("This is not a table: the file is damaged, or in a format that cannot be read.")
    blocks, lines = chain([first], blocks), 0
    while encoding is None:
        if (block := next(blocks, None)) is None:
            return
        if block.isascii():
            lines += count_lines(block)
            yield block
        else:
            following = next(blocks, b"")
            encoding = _detected(block + following[:_SAMPLE], inquiry, is_all=not following)
            blocks = chain([block, following], blocks)
    yield from _recoded(blocks, encoding, lines)


def _recoded(blocks: Iterator[bytes], encoding: str, lines: int) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            recoded = decoder.decode(block).encode()
            lines += count_lines(recoded)
            yield recoded
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise Refusal(
            "Line %(line)s is not valid %(encoding)s text: the file is damaged, cut short or in mixed encodings.",
            line=lines + count_lines(error.object[: error.start]) + 1,
            encoding=_NAMES.get(encoding, encoding.upper().removesuffix("-SIG")),
        ) from None


def _declared(start: bytes) -> str | None:
    """By a byte-order mark, or by the zero bytes that only UTF-16 has at every other place."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = (start[offset:_SAMPLE:2].count(0) for offset in (0, 1))
    if max(even, odd) > max(4 * min(even, odd), min(len(start), _SAMPLE) // 8):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "iso2022_jp_ext" if b"\x1b$B" in start else None


def _detected(content: bytes, inquiry: Inquiry, *, is_all: bool) -> str:
    texts = {encoding: text for encoding in _NAMES if (text := _sample(content, encoding, is_all=is_all))}
    if not inquiry.given("encoding"):
        if "utf-8" in texts or _is_mostly_utf8(content):
            return "utf-8"
        likely = [encoding for encoding in ("cp932", "euc_jis_2004") if _is_japanese(texts.get(encoding, ""))]
        if len(likely) == 1:
            inquiry.assume(message("The text is encoded in %(encoding)s.", encoding=_NAMES[likely[0]]))
            return likely[0]
        if not texts:
            return "cp932"  # whose decoder will name the damaged line
    answer = inquiry.ask(
        "encoding",
        message("The file does not say how its text is encoded. Which of these reads correctly?"),
        choices=tuple(
            (key, verbatim(f"{_NAMES[encoding]}: {_excerpt(texts[encoding])}"))
            for key, encoding in _CHOICES.items()
            if encoding in texts
        ),
        read=_known_encoding,
    )
    inquiry.settle()
    # An answer for a whole folder must not garble those of its files that are UTF-8.
    return "utf-8" if "utf-8" in texts else _CHOICES[answer]


def _known_encoding(answer: str) -> str:
    try:
        name = codecs.lookup(answer).name
    except (LookupError, ValueError):
        name = answer
    name = {"shift_jis": "cp932", "euc_jp": "euc-jp", "iso8859-1": "cp1252"}.get(name, name)
    if name not in _CHOICES:
        raise not_one_of(answer, _CHOICES)
    return name


def _sample(content: bytes, encoding: str, *, is_all: bool) -> str:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(content, final=is_all)
    except UnicodeDecodeError:
        return ""


def _is_mostly_utf8(content: bytes) -> bool:
    """Then it is a damaged UTF-8 file, and must not be read as anything else."""
    letters = _NON_ASCII.findall(content.decode(errors="replace"))
    return letters.count("\ufffd") < len(letters) / 5


def _is_japanese(text: str) -> bool:
    """Bytes decoded the wrong way give rare kanji and strings of half-width kana that spell nothing."""
    start = found.start() if (found := _NON_ASCII.search(text)) else 0
    text = text[max(0, start - 1) : start + _SAMPLE]
    letters = _NON_ASCII.findall(text)
    everyday = sum(map(_is_everyday, letters)) - len(_AMID_LATIN.findall(text))
    everyday += sum(len(word) for word in _HALF_WIDTH_WORD.findall(text))
    return everyday > 0.75 * len(letters)


def _is_everyday(letter: str) -> bool:
    """Punctuation, full-width letters, kana, the first level of JIS kanji, and two that are common in names."""
    code = letter.encode("cp932", errors="ignore")
    return letter in "髙﨑" or (len(code) == 2 and (code < b"\x83\x97" or b"\x87\x40" <= code <= b"\x98\x72"))


def _excerpt(text: str) -> str:
    start = max(0, found.start() - 10) if (found := _NON_ASCII.search(text)) else 0
    return " ".join(text[start : start + 30].split())
