import random
import re
import shutil
import subprocess
from pathlib import Path

import lexivox
import pytest
from hassil import Intents, recognize
from hassil.parse_expression import parse_sentence
from hassil.sample import sample_sentence
from lexivox._home import Home, Name
from lexivox._sentence_files import SentenceFile, read_sentences
from lexivox._sentences import grammar_of

TEMPLATES = """
language: en
intents:
  Move:
    data:
      - sentences: ["<go> {way} {0..20:far} meter[s]"]
  Light:
    data:
      - sentences: ["(turn|switch) ({state};[the ]{name})", "what is {name}'s state"]
        requires_context: {domain: light}
  Shop:
    data:
      - sentences: ["add {item} to my list"]
lists:
  way:
    values: [{in: "(forward|ahead)", out: 1}, {in: back, out: -1}]
  state:
    values: [on, off]
  name:
    values:
      - {in: Desk Lamp, out: desk, context: {domain: light}}
      - {in: front door, out: door, context: {domain: lock}}
  item: {wildcard: true}
expansion_rules:
  go: (go|move)
skip_words: [please]
"""


def said(text):
    subprocess.run(["flite", "-voice", "rms", "-t", text, "-o", "said.wav"], check=True)
    return "said.wav"


def heard(audio, model, **options):
    results = lexivox.transcribe(audio, model=model, **options)
    return [(r.text, {slot.name: slot.value for slot in r.slots}) for r in results]


@pytest.mark.filterwarnings("ignore:the grammar. guessed")
def test_templates_give_text_that_hassil_recognizes_and_slots(data):
    Path("s.yaml").write_text(TEMPLATES)
    model = lexivox.Model(sentences="s.yaml")
    assert heard(data / "goforward.raw", model) == [
        ("go forward 10 meters", {"way": "1", "far": "10"})
    ]
    intents = Intents.from_dict(read_sentences(["s.yaml"], "en")[0].content)
    for sentence, slots in {
        "please turn the desk lamp off": {"name": "desk", "state": "off"},
        "what is desk lamp's state": {"name": "desk"},
        "add green apples to my list": {"item": "green apples"},
    }.items():
        assert heard(said(sentence), model) == [(sentence, slots)]
        assert recognize(sentence, intents).entities.keys() == slots.keys()
    [other] = lexivox.transcribe(
        said("turn on the front door"), model=model, fallback=True, min_confidence=0.5
    )
    assert (other.text, other.fallback) == ("turn on the front door", True)


def random_template(draw, depth):
    if depth == 0:
        return draw.choice(["a", "b", " a", "b ", " ", "a b"])
    first, second = (random_template(draw, draw.randrange(depth)) for _ in range(2))
    form = draw.choice(["{}{}", "({}|{})", "[{}]{}", "{}[{}]", "a({}|{})b"])
    return form.format(first, second)


def sentences_of(jsgf):
    """Of quoted words, brackets and bars."""
    tokens = iter(re.findall(r'"[^"]*"|[][()|]', jsgf))

    def either():
        found, current = set(), {()}
        for token in tokens:
            if token in ")]":
                break
            if token == "|":
                found, current = found | current, {()}
                continue
            more = either() if token in "([" else {tuple(token.strip('"').split())}
            more |= {()} if token == "[" else set()
            current = {a + b for a in current for b in more}
        return found | current

    return either() - {()}


def test_random_templates_have_the_sentences_that_hassil_lists():
    draw = random.Random(0)
    for _ in range(300):
        template = "b" + random_template(draw, 5)
        content = {"intents": {"I": {"data": [{"sentences": [template]}]}}}
        grammar = grammar_of([SentenceFile("s", content | {"language": "-"}, [])], "-")
        listed = sample_sentence(parse_sentence(template))
        assert sentences_of(grammar) == {tuple(s.split()) for s in listed}, template


@pytest.mark.filterwarnings("ignore:the grammar. guessed")
def test_the_built_in_sentences_take_a_homes_names():
    names = [Name("name", f"Lamp {i}", "light") for i in range(500)]
    names += [
        Name("name", 'Bob\'s "big" <ANY> {fan} 🌀', "fan"),
        Name("area", "Office"),
    ]
    home = Home(tuple(names), ("start {what} mode",))
    grammar = grammar_of(read_sentences(["builtin"], "en"), "en", home)
    model = lexivox.Model()._with({"grammar_text": grammar.encode()})
    for text in (
        "set the office brightness to 50 percent",
        "turn on the lamp 17",
        "turn off bob's big ANY fan",
        "start party mode",
    ):
        assert heard(said(text.lower()), model)[0][0] == text


@pytest.mark.filterwarnings("ignore:the grammar. guessed")
def test_a_folder_gives_one_language_however_its_files_were_saved(data):
    for name, text, encoding in [
        ("en/a.yaml", TEMPLATES.replace("\n", "\r\n"), "utf-16"),
        ("en/empty.yml", "", "utf-8"),
        (
            "de/a.yaml",
            "language: de\nintents: {I: {data: [{sentences: [<x>]}]}}",
            "utf-8",
        ),
    ]:
        Path("s", name).parent.mkdir(parents=True, exist_ok=True)
        Path("s", name).write_bytes(text.encode(encoding))
    model = lexivox.Model().with_sentences("s")
    assert heard(data / "goforward.raw", model)[0][0] == "go forward 10 meters"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "<go> {way}",
            "<went> {way}",
            "s.yaml:6: 'the expansion rule <went>' is missing",
        ),
        ("{item} to", "{thing} to", "s.yaml:13: 'the list {thing}' is missing"),
        ("(turn|switch)", "(turn|switch", "s.yaml:9: "),
        ("(go|move)", "go <go>", "uses itself"),
        ("  way:", " way: [", "s.yaml:17: "),
        ("    data:", "    date:", "s.yaml: 'data' is missing"),
        (TEMPLATES, "turn on the light", "s.yaml: has no 'intents:'"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    Path("s.yaml").write_text(TEMPLATES.replace(old, new))
    with pytest.raises(lexivox.Error, match=re.escape(message)):
        lexivox.Model(sentences="s.yaml")


def test_a_model_never_reads_its_files_again(data, monkeypatch):
    shutil.copytree(Path(__file__).parents[2] / "stored" / "model-1", "own")
    Path("more").write_text(
        "ahead " + Path("own/words.dict").read_text().split("\n")[0].split(None, 1)[1]
    )
    model = lexivox.Model("own", added_dictionaries=["more"])
    shutil.rmtree("own")
    Path("more").unlink()
    monkeypatch.chdir("/")
    audio = data / "cards" / "004.wav"
    assert heard(audio, model.with_phrases(["five five", "ahead"])) == [
        ("five five", {})
    ]
    [free] = lexivox.transcribe(
        audio, model=model.with_phrases(["ahead"]), fallback=True, min_confidence=1
    )
    assert (free.text, free.fallback) == ("five five", True)


def test_users_files_add_to_the_built_in_parts_and_win_over_them():
    Path("s.yaml").write_text(
        "intents: {I: {data: [&a {sentences: ['<turn> {color}']}, {<<: *a}]}}\n"
        "lists: {color: {values: [teal]}}\n"
        "expansion_rules: {turn: flick}\n"
        "skip_words: kindly"
    )
    for paths in (["s.yaml"], ["s.yaml", "builtin"]):
        grammar = grammar_of(read_sentences(paths, "en"), "en", Home())
        for word in ("flick", "teal", "purple", "kindly", "please"):
            assert f'"{word}' in grammar
        assert '"bring"' not in grammar
