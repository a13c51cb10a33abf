"""The colours of each world, and those that mean the same in every world."""

from dataclasses import dataclass

from myosphere_core.actions import Action

Colour = tuple[float, float, float]


def rgb(code: int) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


def mix(first: Colour, second: Colour, share: float) -> Colour:
    """Return the colour that lies `share` of the way from `first` (0) to `second` (1)."""
    red, green, blue = (a + (b - a) * share for a, b in zip(first, second, strict=True))
    return red, green, blue


WHITE = rgb(0xFFFFFF)
INK = rgb(0x26324D)
GOLD = rgb(0xFFC83D)
WOOD = rgb(0xB97A45)
CORAL = rgb(0xF4605A)
LEAF = rgb(0x1E9E4F)
ACTION_COLOURS: dict[Action | None, Colour] = {
    None: rgb(0x0E9AA0),
    "jump": rgb(0xF2701D),
    "shrink": rgb(0x8A55E0),
    "grow": rgb(0x14A06A),
    "accelerate": rgb(0x1F7FE8),
    "reverse": rgb(0xE0388C),
}


@dataclass(frozen=True, slots=True)
class World:
    """The colours of one world.

    From the top down, the sky runs through `zenith`, `sky`, `horizon` and `depths`. The haze has the colour of
    `horizon`. `deck`, `plank`, `kerb` and `skirt` colour the track, from its surface to its underside.
    """

    name: str
    title: str
    zenith: Colour
    sky: Colour
    horizon: Colour
    depths: Colour
    ground: Colour
    rock: Colour
    deck: Colour
    plank: Colour
    """Every second board of the deck has this colour."""
    kerb: Colour
    skirt: Colour
    accents: tuple[Colour, ...]
    """These colour treetops, blossoms or crystals."""
    sunlight: Colour
    skylight: Colour
    """These two light the scenery. The track has daylight in every world, so that it stays easy to see."""
    lamps: bool = False


MEADOW = World(
    name="meadow",
    title="Sky Meadow",
    zenith=rgb(0x2F86E6),
    sky=rgb(0x7CC0F4),
    horizon=rgb(0xDDF1F7),
    depths=rgb(0x3A9BD0),
    ground=rgb(0x8FD457),
    rock=rgb(0xB98F72),
    deck=rgb(0xFDEFD2),
    plank=rgb(0xF3DDB6),
    kerb=rgb(0x3C6E8F),
    skirt=rgb(0xD4A873),
    accents=(rgb(0x4DB356), rgb(0xFFB3C9), rgb(0x79C940), rgb(0xFFCB52), rgb(0xFF9A52), rgb(0xC9A8F5)),
    sunlight=(0.47, 0.41, 0.29),
    skylight=(0.55, 0.59, 0.69),
)
CANYON = World(
    name="canyon",
    title="Sunset Canyon",
    zenith=rgb(0x6F56B0),
    sky=rgb(0xF5877A),
    horizon=rgb(0xFFCF94),
    depths=rgb(0x8F4468),
    ground=rgb(0xF2B069),
    rock=rgb(0xD4653C),
    deck=rgb(0xFFF5E2),
    plank=rgb(0xF5E2C6),
    kerb=rgb(0x17707A),
    skirt=rgb(0x8A5238),
    accents=(rgb(0xF2A066), rgb(0xB8483A), rgb(0xFAD2A0), rgb(0xE37F48), rgb(0xA8506A)),
    sunlight=(0.58, 0.52, 0.30),
    skylight=(0.52, 0.45, 0.62),
)
NIGHT = World(
    name="night",
    title="Starlight Isles",
    zenith=rgb(0x090D30),
    sky=rgb(0x17205C),
    horizon=rgb(0x3A4390),
    depths=rgb(0x0B1038),
    ground=rgb(0x2F8A96),
    rock=rgb(0x54489A),
    deck=rgb(0xE9ECFF),
    plank=rgb(0xD3D9F7),
    kerb=rgb(0x45D9F0),
    skirt=rgb(0x4A4A94),
    accents=(rgb(0x5CF0F0), rgb(0xFF7AD9), rgb(0xB08CFF), rgb(0x7DF5A8), rgb(0x6FB4FF)),
    sunlight=(0.34, 0.40, 0.42),
    skylight=(0.48, 0.48, 0.62),
    lamps=True,
)
WORLDS = {world.name: world for world in (MEADOW, CANYON, NIGHT)}
