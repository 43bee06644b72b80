"""The file of weights that Go embeds. weights.go describes the format."""

import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from network import Layer, Network

MAGIC = b"segcutN1"
HEADER, LAYER_HEADER = struct.Struct("<8sII"), struct.Struct("<4H")
ACTIVATION_ONE, SCALE_ONE, LARGEST_WEIGHT = 1 << 8, 1 << 16, 127
ROUNDING = 0.5  # in every bias, since Go's kernels round down


class Progress(NamedTuple):
    side: int  # of the inputs last trained on
    seen: int  # samples


def convolutions(network: Network) -> list[tuple[nn.Conv2d, nn.BatchNorm2d | None]]:
    """Every convolution in the order of the file, with its normalisation."""
    norms = {layer.conv: layer.norm for layer in network.modules() if isinstance(layer, Layer)}
    return [(conv, norms.get(conv)) for conv in network.modules() if isinstance(conv, nn.Conv2d)]


def fold(conv: nn.Conv2d, norm: nn.BatchNorm2d | None) -> tuple[Tensor, Tensor]:
    """The filters and biases of one convolution that does the work of both."""
    if norm is None:
        assert conv.bias is not None
        return conv.weight.data, conv.bias.data
    assert norm.running_mean is not None and norm.running_var is not None
    gain = norm.weight.data / (norm.running_var + norm.eps).sqrt()
    return conv.weight.data * gain.view(-1, 1, 1, 1), norm.bias.data - gain * norm.running_mean


def padded(outputs: int) -> int:
    """Go's kernels make 16 channels at once."""
    return -(-outputs // 16) * 16


def export(network: Network, progress: Progress) -> bytes:
    parts = [HEADER.pack(MAGIC, *progress)]
    for conv, norm in convolutions(network):
        filters, biases = (part.double().numpy() for part in fold(conv, norm))
        outputs, inputs, size, _ = filters.shape
        spare = (0, padded(outputs) - outputs)
        rows, biases = np.pad(filters.transpose(0, 2, 3, 1).reshape(outputs, -1), (spare, (0, 0))), np.pad(biases, spare)
        scales = np.maximum(np.ceil(np.abs(rows).max(1) / LARGEST_WEIGHT * SCALE_ONE), 1)
        whole = np.rint(rows * SCALE_ONE / scales[:, None]).reshape(len(rows) // 16, 16, -1, 2)
        parts += [
            LAYER_HEADER.pack(inputs, len(rows), size, conv.stride[0]),
            scales.astype("<i4").tobytes(),
            np.rint((biases * ACTIVATION_ONE + ROUNDING) * SCALE_ONE).astype("<i4").tobytes(),
            whole.transpose(0, 2, 1, 3).astype("i1").tobytes(),
        ]
    return b"".join(parts)


def load(network: Network, path: Path) -> Progress:
    """Makes a network compute what a file's does. Its normalisations do nothing until unfold is called."""
    data = path.read_bytes()
    if not data.startswith(MAGIC):
        raise SystemExit(f"{path}: not a file of segcut's weights; name the weights.bin that training wrote")
    at = HEADER.size
    for conv, norm in convolutions(network):
        outputs, inputs, size, _ = conv.weight.shape
        count = padded(outputs)
        if data[at:at + LAYER_HEADER.size] != LAYER_HEADER.pack(inputs, count, size, conv.stride[0]):
            raise SystemExit(f"{path}: its layers are not those of network.py; train from scratch")
        at += LAYER_HEADER.size
        scales, biases = np.frombuffer(data, "<i4", 2 * count, at).reshape(2, count) / SCALE_ONE
        whole = np.frombuffer(data, "i1", count * inputs * size * size, at + 8 * count)
        at += 8 * count + len(whole)
        rows = whole.reshape(count // 16, -1, 16, 2).transpose(0, 2, 1, 3).reshape(count, -1) * scales[:, None]
        conv.weight.data.copy_(torch.from_numpy(rows[:outputs].reshape(outputs, size, size, inputs)).permute(0, 3, 1, 2))
        if norm is not None:
            norm.reset_parameters()
        bias = conv.bias if norm is None else norm.bias
        assert bias is not None
        bias.data.copy_(torch.from_numpy((biases[:outputs] - ROUNDING) / ACTIVATION_ONE))
    return Progress(*HEADER.unpack_from(data)[1:])


def unfold(network: Network, inputs: Tensor) -> None:
    """Gives a loaded network back its normalisations, measured on inputs, without changing what it computes."""

    def measure(norm: nn.BatchNorm2d, arguments: tuple[Tensor]) -> None:
        variance, mean = torch.var_mean(arguments[0], (0, 2, 3))
        norm.running_mean, norm.running_var = mean, variance
        norm.weight.data.copy_((variance + norm.eps).sqrt())
        norm.bias.data.add_(mean)

    hooks = [norm.register_forward_pre_hook(measure) for _, norm in convolutions(network) if norm is not None]
    with torch.no_grad():
        network.eval()(inputs)
    for hook in hooks:
        hook.remove()
