"""The network: a U of residual convolutions that gives each cell its log odds of being object. The twin of network.go."""

import torch
from torch import Tensor, nn
from torch.nn import functional as F

from inputs import BOX, CHANNELS, MASK, NEAR_BACKGROUND, NEAR_OBJECT

# From the first halving of the input to the last: channels, and residual blocks on the way down and up.
WIDTHS = [16, 32, 64, 128, 192]
BLOCKS_DOWN = [0, 0, 1, 2, 2]
BLOCKS_UP = [0, 0, 1, 0]
DRAFT_LEVEL = 2  # where a draft of the mask is made, to learn the colours from

BINS = 16  # of a histogram, along each of red, green and blue
FRAME = 2  # cells along the window's edge that suggest the background's colours


def colour_odds(inputs: Tensor, for_object: Tensor, for_background: Tensor) -> Tensor:
    """A quarter of each cell's log odds by colour, from two histograms to which the cells add the given weights."""
    count = len(inputs)
    red, green, blue = ((inputs[:, :BOX] + 1) * (BINS / 2)).floor().unbind(1)
    bins = ((red * BINS + green) * BINS + blue).long().flatten(1)
    shares = []
    for weight in for_object, for_background:
        counts = torch.zeros(count, BINS**3).scatter_add_(1, bins, weight.flatten(1)).view(count, BINS, BINS, BINS)
        for _ in range(3):  # Smooth by 1, 2, 1 along each axis.
            padded = F.pad(counts, (1, 1))
            counts = (padded[..., :-2] + 2 * counts + padded[..., 2:]).permute(0, 3, 1, 2)
        counts = counts.flatten(1)
        shares.append(counts / counts.sum(1, keepdim=True).clamp(min=1e-3) + 1 / BINS**3)
    return ((shares[0] / shares[1]).log() / 4).gather(1, bins).view_as(for_object)


def hinted_odds(inputs: Tensor) -> Tensor:
    """The odds by colour that the hints alone give."""
    box, near_object, near_background, mask = (inputs[:, c:c + 1] for c in (BOX, NEAR_OBJECT, NEAR_BACKGROUND, MASK))
    frame = F.pad(torch.zeros_like(box[:1, :, FRAME:-FRAME, FRAME:-FRAME]), (FRAME,) * 4, value=1 / 4)
    for_object = box.relu() + 4 * mask.relu() + 64 * near_object.square().square() + 1 / 256
    for_background = (-box).relu() + 4 * (-mask).relu() + 64 * near_background.square().square() + frame
    return colour_odds(inputs, for_object, for_background)


class Layer(nn.Module):
    """A convolution and a batch normalisation, which export folds into one."""

    def __init__(self, inputs: int, outputs: int, size: int, stride: int = 1, gain: float = 1) -> None:
        super().__init__()
        self.conv = nn.Conv2d(inputs, outputs, size, stride, padding=int(size == 3), bias=False)
        self.norm = nn.BatchNorm2d(outputs)
        nn.init.constant_(self.norm.weight, gain)

    def forward(self, x: Tensor) -> Tensor:
        normalised: Tensor = self.norm(self.conv(x).contiguous(memory_format=torch.channels_last))
        return normalised


class Block(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.first, self.second = Layer(width, width, 3), Layer(width, width, 3, gain=0.2)

    def forward(self, x: Tensor) -> Tensor:
        return torch.relu_(self.second(self.first(x).relu_()).add_(x))


def stage(layer: Layer, blocks: int) -> nn.Sequential:
    return nn.Sequential(layer, nn.ReLU(inplace=True), *(Block(layer.conv.out_channels) for _ in range(blocks)))


class Network(nn.Module):
    """Its layers are exported in the order in which they are made here."""

    def __init__(self) -> None:
        super().__init__()
        self.down = nn.ModuleList(
            stage(Layer(before, width, 3, stride=2), blocks)
            for before, width, blocks in zip([CHANNELS + 1, *WIDTHS], WIDTHS, BLOCKS_DOWN)
        )
        self.narrow = nn.ModuleList(Layer(below, width, 1) for width, below in zip(WIDTHS, WIDTHS[1:]))
        self.up = nn.ModuleList(stage(Layer(width, width, 3), blocks) for width, blocks in zip(WIDTHS, BLOCKS_UP))
        self.draft = nn.Conv2d(WIDTHS[DRAFT_LEVEL], 1, 1)
        self.colour = nn.ModuleList(
            Layer(1, WIDTHS[level], 2 << level, stride=2 << level, gain=0.5) for level in range(DRAFT_LEVEL)
        )
        self.head = nn.Conv2d(WIDTHS[0], 4, 1)  # a value for each of the four cells under a feature
        for weight in self.parameters():
            if weight.dim() == 4:
                weight.data = weight.data.contiguous(memory_format=torch.channels_last)

    def forward(self, inputs: Tensor) -> tuple[Tensor, Tensor]:
        """Returns the log odds at the input's size, and those of the draft."""
        by_colour = hinted_odds(inputs)
        x = torch.cat([inputs, by_colour], 1).contiguous(memory_format=torch.channels_last)
        skips = []
        for down in self.down:
            x = down(x)
            skips.append(x)
        for level in reversed(range(len(self.up))):
            x = F.interpolate(self.narrow[level](x), scale_factor=2.0).add_(skips[level])
            if level < DRAFT_LEVEL:
                x.add_(self.colour[level](by_colour))
            x = self.up[level](x)
            if level == DRAFT_LEVEL:
                draft = self.draft(x).float()
                lean = F.interpolate((draft.detach() / 4).clamp(-1, 1), size=inputs.shape[2:])
                by_colour = colour_odds(inputs, lean.relu(), (-lean).relu())
        return F.pixel_shuffle(self.head(x).float().contiguous(), 2), draft
