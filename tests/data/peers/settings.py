"""Prints seeded INI files as configparser writes them, each with what configparser reads back."""
import configparser
import io
import json
import random

rng = random.Random(26)
WORDS = ["pytest", "tomli==2.0", "-DB=2", "[ -f out ]", "[x]", "a: b", "http://h/?q=1", "é", "a;b",
         'sh -c "a ; b"', "echo 'c # d'", "C:\\dir\\file", "%(x)s", "color=#fff", "key = value"]


def parser():
    made = configparser.ConfigParser(
        allow_no_value=True, interpolation=None, delimiters=rng.choice([("=", ":"), (":", "=")]))
    made.optionxform = str
    return made


def value():
    lines = [" ".join(rng.choices(WORDS, k=rng.randrange(1, 3))) for _ in range(rng.randrange(4))]
    return rng.choice([None, "\n".join(lines), "\n\n".join(lines), "\n" + "\n".join(lines)])


cases = []
for _ in range(200):
    written = parser()
    for name in rng.sample(["tox", "env:py3", "a.b c", "404"], 2):
        written[name] = {key: value() for key in rng.sample(["deps", "Run", "a-b", "x.y", "7"], 3)}
    out = io.StringIO()
    written.write(out)
    text = out.getvalue().replace("\t", rng.choice(["\t", " ", "    "]))
    read = parser()
    read.read_string(text)
    # A value that starts below its key has no empty first line in Mucgly.
    data = {s: {k: (v or "").lstrip("\n") for k, v in read[s].items()} for s in read.sections()}
    cases.append([text.replace("\n", rng.choice(["\n", "\r\n"])), data])
print(json.dumps(cases))
