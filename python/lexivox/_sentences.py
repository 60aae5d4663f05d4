"""Turns Home Assistant's sentence templates into one JSGF grammar."""

from collections import ChainMap
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations

from hassil import expression
from hassil.intents import (
    IntentData,
    RangeSlotList,
    SlotList,
    TextSlotList,
    TextSlotValue,
    WildcardSlotList,
)
from hassil.parse_expression import parse_sentence
from hassil.util import check_excluded_context, check_required_context

from ._errors import Error, NoSentencesError, warn
from ._home import HOME_LISTS, Home, Name
from ._sentence_files import BUILT_IN_NAME, SentenceFile, built_in
from ._templates import (
    Chain,
    Choice,
    Part,
    Slot,
    Text,
    escaped,
    is_impossible,
    quoted,
    words_of,
)

_MOST_NUMBERS = 20000
_MOST_PERMUTED = 6


def _value_of(name: Name) -> TextSlotValue:
    known = {"domain": name.domain, "device_class": name.device_class}
    context = {key: value for key, value in known.items() if value}
    return TextSlotValue(expression.TextChunk(name.text), name.text, context)


def _tag(name: str, value: object = None) -> str:
    return "{" + escaped(name if value is None else f"{name}={value}", "}") + "}"


class _Grammar:
    """The lists and rules of all files, and the JSGF rules made of the lists."""

    def __init__(self) -> None:
        self.lists: dict[str, SlotList] = {}
        self.rules: dict[str, expression.Sentence] = {}
        self.missing: set[str] = set()
        self.slots: dict[object, Part] = {}
        self.rule_names: dict[str, str] = {}

    def add_list(self, name: str, added: SlotList) -> None:
        known = self.lists.get(name)
        if isinstance(known, TextSlotList) and isinstance(added, TextSlotList):
            added = TextSlotList(name, known.values + added.values)
        self.lists[name] = added

    def rule_of(self, alternatives: Iterable[str]) -> str:
        body = " | ".join(dict.fromkeys(alternatives))
        return self.rule_names.setdefault(body, f"<{len(self.rule_names)}>")


class _Block:
    """Translates sentences that share their conditions."""

    def __init__(self, grammar: _Grammar, data: IntentData) -> None:
        self._grammar = grammar
        self._data = data
        self._lists = ChainMap(data.slot_lists, grammar.lists)
        self._rules = ChainMap(data.expansion_rules, grammar.rules)
        self._made: dict[str, Part | None] = {}

    def part_of(self, node: expression.Expression) -> Part:
        if isinstance(node, expression.TextChunk):
            return Text(node.text)
        if isinstance(node, expression.RuleReference):
            return self._rule(node.rule_name)
        if isinstance(node, expression.ListReference):
            return self._slot(node)
        assert isinstance(node, expression.Group)
        parts = [self.part_of(item) for item in node.items]
        if isinstance(node, expression.Alternative):
            return Choice(parts)
        if not isinstance(node, expression.Permutation):
            return Chain(parts)
        if len(parts) > _MOST_PERMUTED:
            raise ValueError(f"at most {_MOST_PERMUTED} parts may come in any order")
        spaced = [Chain([Text(" "), part, Text(" ")]) for part in parts]
        return Choice(map(Chain, permutations(spaced)))

    def _rule(self, name: str) -> Part:
        if name not in self._rules:
            raise KeyError(f"the expansion rule <{name}>")
        if name not in self._made:
            self._made[name] = None
            self._made[name] = self.part_of(self._rules[name].expression)
        if (part := self._made[name]) is None:
            raise ValueError(f"the rule <{name}> uses itself")
        return part

    def _slot(self, reference: expression.ListReference) -> Part:
        name, data = reference.list_name, self._data
        if bounds := reference.get_inline_range():
            return self._range(RangeSlotList(name, *bounds), reference.slot_name)
        if name not in self._lists:
            if name not in HOME_LISTS:
                raise KeyError(f"the list {{{name}}}")
            self._grammar.missing.add(name)
            return Choice([])
        listed = self._lists[name]
        if isinstance(listed, WildcardSlotList):
            return Slot(lambda _ending: f"<ANY> {_tag(reference.slot_name)}")
        conditions = (data.requires_context, data.excludes_context, data.name_domains)
        key = (id(listed), reference.slot_name, repr(conditions))
        if key not in self._grammar.slots:
            self._grammar.slots[key] = self._list(listed, reference.slot_name)
        return self._grammar.slots[key]

    def _list(self, listed: SlotList, slot: str) -> Part:
        if isinstance(listed, RangeSlotList):
            return self._range(listed, slot)
        assert isinstance(listed, TextSlotList)
        plain, templates = [], []
        for value in filter(self._allows, listed.values):
            tag = _tag(slot, value.value_out)
            if not isinstance(value.text_in, expression.TextChunk):
                templates.append((self.part_of(value.text_in), tag))
            elif words := words_of(value.text_in.text):
                plain.append((words, tag))
        return self._either(plain, templates)

    def _allows(self, value: TextSlotValue) -> bool:
        data, context = self._data, value.context or {}
        return (
            check_required_context(data.requires_context, context, True)
            and check_excluded_context(data.excludes_context, context)
            and (
                not data.name_domains
                or context.get("domain") in (None, *data.name_domains)
            )
        )

    def _range(self, listed: RangeSlotList, slot: str) -> Part:
        if (listed.stop - listed.start) // listed.step > _MOST_NUMBERS:
            raise ValueError(f"a range may have at most {_MOST_NUMBERS} numbers")
        factor = listed.multiplier or 1
        numbers = listed.get_numbers()
        plain = [([f"{n:.10g}"], _tag(slot, f"{n * factor + 0:.10g}")) for n in numbers]
        return self._either(plain, [])

    def _either(
        self, plain: list[tuple[list[str], str]], templates: list[tuple[Part, str]]
    ) -> Part:
        """The plain values get a rule of their own, which compiles much faster."""
        templates = [each for each in templates if not is_impossible(each[0])]
        made: dict[str, str] = {}

        def with_ending(ending: str) -> str:
            if ending not in made:
                ways = [
                    f"({Chain([part, Text(ending)]).jsgf or '<NULL>'}) {tag}"
                    for part, tag in templates
                ]
                phrases = [f"{quoted([*w[:-1], w[-1] + ending])} {t}" for w, t in plain]
                ways += [self._grammar.rule_of(phrases)] if phrases else []
                made[ending] = f"({' | '.join(ways)})"
            return made[ending]

        return Slot(with_ending) if plain or templates else Choice([])


def _with_built_in_parts(
    files: Sequence[SentenceFile], language: str
) -> Sequence[SentenceFile]:
    """As in Home Assistant, users' files add to its lists, rules and skip words."""
    if files[0].name == BUILT_IN_NAME:
        return files
    own = built_in(str(files[0].content.get("language", language)))
    return (
        [replace(own, content=own.content | {"intents": {}}), *files] if own else files
    )


def _sentences_of(
    file: SentenceFile, block: _Block, texts: str | list[str]
) -> list[str]:
    with file.blamed():
        listed = [texts] if isinstance(texts, str) else list(texts)
    found = []
    for text in listed:
        with file.blamed(text):
            part = block.part_of(parse_sentence(text).expression)
            found.append("" if is_impossible(part) else part.jsgf)
    return list(filter(None, found))


def grammar_of(
    files: Sequence[SentenceFile],
    language: str,
    home: Home | None = None,
) -> str:
    grammar = _Grammar()
    parsed = [(file, file.parsed()) for file in _with_built_in_parts(files, language)]
    for _, intents in parsed:
        grammar.rules |= intents.expansion_rules
        for name, listed in intents.slot_lists.items():
            grammar.add_list(name, listed)
    if home:
        for kind in HOME_LISTS:
            values = [_value_of(name) for name in home.names if name.kind == kind]
            grammar.add_list(kind, TextSlotList(kind, values))
    sentences = [
        sentence
        for file, intents in parsed
        for intent in intents.intents.values()
        for data in intent.data
        for sentence in _sentences_of(file, _Block(grammar, data), data.sentence_texts)
    ]
    sentences += _trigger_sentences(grammar, home.triggers if home else ())
    _report_missing(files[-1].name, grammar.missing, bool(sentences))
    skipped = [words_of(text) for _, each in parsed for text in each.skip_words]
    asides = [quoted(words) for words in skipped if words]
    aside = f"{grammar.rule_of(asides)}*" if asides else ""
    either = "\n| ".join(dict.fromkeys(sentences))
    rules = (f"{name} = {body};\n" for body, name in grammar.rule_names.items())
    return f"public <all> = {aside} ({either}) {aside};\n{''.join(rules)}"


def _trigger_sentences(grammar: _Grammar, texts: Sequence[str]) -> list[str]:
    """One that is faulty costs only itself, as the user may not be its author."""
    file, found = SentenceFile("Home Assistant's automations", {}, []), []
    for text in texts:
        try:
            with file.blamed(text):
                whole = expression.Sequence([parse_sentence(text).expression])
            lists: dict[str, SlotList] = {
                name: WildcardSlotList(name) for name in whole.list_names()
            }
            block = _Block(grammar, IntentData([], slot_lists=lists))
            found += _sentences_of(file, block, text)
        except Error as error:
            warn(str(error))
    return found


def _report_missing(name: str, missing: set[str], has_sentences: bool) -> None:
    lists = ", ".join(f"{{{each}}}" for each in sorted(missing))
    remedy = "list them under 'lists:', or give lexivox-serve --home-assistant"
    if not has_sentences:
        advice = f" without {lists}; {remedy}" if missing else "; add some"
        raise NoSentencesError(f"{name}: has no sentence that can be said{advice}")
    if missing:
        warn(f"{name}: the sentences with {lists} are left out; {remedy}")
