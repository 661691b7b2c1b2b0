"""The network, a small U-Net, and what it is asked to get right."""

from pathlib import Path

import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional

FEATURES = 5
OUTPUTS = 10  # for each cell of 2 × 2 pixels: four edges, four junctions, the silhouette and the shadow
WIDTHS = (16, 32, 48, 64)  # channels at a half, a quarter, an eighth and a sixteenth of the picture's size
TRAINED = 0.11  # the size at which a kernel's weights settle. The steps of training are made to suit it


def layer(inputs: int, outputs: int, *, stride: int = 1, dilation: int = 1, size: int = 3) -> nn.Module:
    """A convolution. Only wide ones are normalized: on the large, narrow maps that would take too long."""
    normalized = outputs > WIDTHS[1]
    conv = nn.Conv2d(inputs, outputs, size, stride, dilation, dilation, bias=not normalized)
    nn.init.kaiming_normal_(conv.weight)
    return nn.Sequential(conv, *[nn.BatchNorm2d(outputs)] * normalized, nn.ReLU(inplace=True))


class UNet(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        a, b, c, d = WIDTHS
        self.down = nn.ModuleList(
            [
                layer(FEATURES, a, stride=2, size=4),
                nn.Sequential(layer(a, b, stride=2), layer(b, b)),
                nn.Sequential(layer(b, c, stride=2), layer(c, c), layer(c, c)),
                layer(c, d, stride=2),
            ]
        )
        self.context = nn.ModuleList(nn.Sequential(layer(d, d, dilation=k), layer(d, d)) for k in (1, 2, 3))
        self.narrow = nn.ModuleList(nn.Conv2d(wide, narrow, 1) for wide, narrow in ((d, c), (c, b), (b, a)))
        self.up = nn.ModuleList([nn.Sequential(layer(c, c), layer(c, c)), layer(b, b), layer(a, a)])
        self.head = nn.Conv2d(a, OUTPUTS, 3, padding=1)
        nn.init.constant_(self.head.bias, -3)

    def forward(self, x: Tensor) -> Tensor:
        skips = []
        for step in self.down:
            skips.append(x := step(x))
        for step in self.context:
            x = x + step(x)
        for narrow, step, skip in zip(self.narrow, self.up, skips[-2::-1], strict=True):
            x = step(functional.interpolate(narrow(x), scale_factor=2.0) + skip)
        return self.head(x)


def loss(logits: Tensor, maps: Tensor) -> tuple[Tensor, Tensor]:
    """What training lowers, and each picture's error: how little its edges overlap the true ones."""
    truth = torch.cat([functional.pixel_unshuffle(maps[:, :2], 2), maps[:, 2:, ::2, ::2]], 1) / 255
    logits = logits.contiguous()
    entropy = functional.binary_cross_entropy_with_logits(logits, truth, reduction="none").mean((0, 2, 3))
    found, edges = logits[:, :4].sigmoid().flatten(1), truth[:, :4].flatten(1)
    slack = 2 * maps.shape[-1]  # pixels of edge: without it, pictures that have none would outweigh the rest
    errors = (found - edges).square().sum(1) / (found.square().sum(1) + edges.square().sum(1) + slack)
    weights = torch.tensor([1.25] * 4 + [1.0] * 4 + [0.3, 0.4])
    return errors.mean() + entropy @ weights, errors.detach()


def export(net: nn.Module, path: Path) -> None:
    """Write the weights for OpenCV, all at once."""
    draft, example = path.with_suffix(".part"), torch.zeros(1, FEATURES, 192, 192)
    # OpenCV runs it at any size all the same, and version 4 cannot load a graph whose sizes are left open.
    torch.onnx.export(net.eval(), example, draft, opset_version=13, dynamo=False)
    draft.replace(path)


def load(net: nn.Module, path: Path, pictures: Tensor) -> None:
    """Take up exported weights. Their normalizations were folded into the kernels, and are unfolded."""
    graph = onnx.load(path).graph
    arrays = {each.name: torch.tensor(onnx.numpy_helper.to_array(each)) for each in graph.initializer}
    hooks = []
    for node in (each for each in graph.node if each.op_type == "Conv"):
        name, (kernel, bias) = node.name.split("/")[-2], map(arrays.__getitem__, node.input[1:])
        conv = net.get_submodule(name)
        if conv.bias is not None:
            conv.load_state_dict({"weight": kernel, "bias": bias})
            continue
        sizes = kernel.square().mean((1, 2, 3)).sqrt() / TRAINED + 1e-6
        conv.load_state_dict({"weight": kernel / sizes[:, None, None, None]})
        norm = net.get_submodule(name.removesuffix("0") + "1")
        norm.weight.data, norm.bias.data = sizes, bias
        hooks.append(norm.register_forward_pre_hook(_center))
    with torch.no_grad():
        net.eval()(pictures)
    for hook in hooks:
        hook.remove()
    net.train()


def _center(norm: nn.Module, inputs: tuple[Tensor]) -> None:
    """Give a normalization the statistics of its input, and leave its output as it was."""
    norm.running_var, norm.running_mean = torch.var_mean(inputs[0], (0, 2, 3))
    norm.bias += norm.weight * norm.running_mean
    norm.weight *= (norm.running_var + norm.eps).sqrt()
