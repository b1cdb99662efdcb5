"""Java's messages name the command line's flags. In Python they name the keywords."""

import re

WITH_VALUE = (
    "alpha-f|alpha-g|categorical|date-order|decimal|features|folds|group|ignore|interval|"
    "keep-labels|labeled-rows|label|lambda|learner|method|missing|nu|out|positive|prefix|"
    "privileged|seed|select|set|task|text|unlabeled-value|unlabeled|weight"
)
SWITCHES = "explain|no-standardize|overwrite|quiet"
# A flag is followed by its value only where the message advises it.
ADVICE = re.compile(
    rf"\b((?:[Gg]ive|[Uu]se|[Aa]dd|as|of|with) )--({WITH_VALUE}) "
    r"(?!(?:and|for|if|in|is|or|to|with)\b)('[^']*'|[^\s,]*[^\s,.;:)])"
)
FLAG = re.compile(rf"(?<![\w-])--({WITH_VALUE}|{SWITCHES})(?![\w-])")


def translated(message: str) -> str:
    """`give --text note` becomes `give text='note'`."""
    return FLAG.sub(_flag, ADVICE.sub(_advice, message))


def _keyword(flag: str) -> str:
    return "lambdas" if flag == "lambda" else flag.replace("-", "_")


def _advice(found: re.Match[str]) -> str:
    verb, flag, value = found.groups()
    plain = value.startswith("'") or re.fullmatch(r"[\d.]+", value)
    return f"{verb}{_keyword(flag)}={value if plain else repr(value)}"


def _flag(found: re.Match[str]) -> str:
    quoted = found.string[: found.start()].endswith("'")
    keyword = _keyword(found[1])
    if quoted:
        return keyword
    return f"{keyword}=True" if re.fullmatch(SWITCHES, found[1]) else f"`{keyword}`"
