"""What a Home Assistant adds to its sentence templates."""

from dataclasses import dataclass

HOME_LISTS = ("name", "area", "floor")


@dataclass(frozen=True)
class Name:
    """`kind` is the list that it joins."""

    kind: str
    text: str
    domain: str = ""
    device_class: str = ""


@dataclass(frozen=True)
class Home:
    names: tuple[Name, ...] = ()
    # Templates that set off automations. Their lists are all wildcards.
    triggers: tuple[str, ...] = ()
