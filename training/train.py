"""Train the model that reads a line: python -m training.train DATA_FOLDER."""

import argparse
import time
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional

from examwright.scans.handwriting.alphabet import ALPHABET
from examwright.scans.handwriting.strips import HEIGHT, STEP
from training.examples import Example, Examples

HANDWRITING = Path(__file__).parent.parent / "examwright" / "scans" / "handwriting"
BATCH = 32
HOPELESS = 5  # a line with a greater loss is mostly one that nobody could read
LAYERS = 3  # of a picture
WIDE = 128  # features of each column


class Reader(nn.Module):
    """Gives each column's scores in the light of its neighbours, and the features of its own shape."""

    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            *_layer(LAYERS, 24, (5, 5), stride=2),
            *_layer(24, 32, (3, 3)),
            nn.MaxPool2d(2),
            *_layer(32, 64, (3, 3)),
            *_layer(64, 64, (3, 3)),
            nn.MaxPool2d((2, 1)),
            *_layer(64, 96, (3, 3)),
            nn.Conv2d(96, WIDE, (HEIGHT // 8, 3), padding=(0, 1), bias=False),
            nn.BatchNorm2d(WIDE),
            nn.ReLU(),
        )
        self.context = nn.ModuleList(
            nn.Sequential(*_layer(WIDE, WIDE, (1, 3), reach=n)) for n in (1, 3, 8, 2)
        )
        self.alone = nn.Conv2d(WIDE, len(ALPHABET), 1)
        self.together = nn.Conv2d(WIDE, len(ALPHABET), 1)

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor]:
        features = shapes = self.shapes(picture)
        for layer in self.context:
            features = features + layer(features)
        scores = self.together(features) + self.alone(shapes)
        return scores[:, :, 0].transpose(1, 2).log_softmax(2), shapes[:, :, 0].transpose(1, 2)


def _layer(
    inputs: int, outputs: int, size: tuple[int, int], stride: int = 1, reach: int = 1
) -> list[nn.Module]:
    padding = (size[0] // 2, size[1] // 2 * reach)
    convolution = nn.Conv2d(inputs, outputs, size, stride, padding, (1, reach), bias=False)
    return [convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True)]


def batches(examples: Examples, steps: range) -> Iterator[Sequence[Example]]:
    """Of lines that are about as long as each other, so that little is padding.

    Making a line costs as much as learning from it, so half are used again, and mostly the misread ones.
    That makes the model too doubtful, so in the last steps all are as likely.
    """
    kept: deque[Example] = deque(maxlen=30_000)
    for step in steps[::12]:
        fresh = [examples.make() for _ in range(6 * BATCH)]
        kept.extend(fresh)
        losses = np.array([each.loss or 0 for each in kept])
        odds = 0.1 + losses.clip(0, 1) * (losses < HOPELESS) * (step < 0.85 * steps.stop)
        again = examples.chance.choice(len(kept), 6 * BATCH, p=odds / odds.sum())
        pool = sorted(fresh + [kept[index] for index in again], key=lambda each: each.picture.shape[2])
        for index in examples.chance.permutation(12):
            yield pool[index * BATCH : (index + 1) * BATCH]


def loss_of(model: Reader, batch: Sequence[Example]) -> tuple[Tensor, Tensor]:
    """Of each line's text (CTC), and of the characters at their known places, which speeds up learning."""
    width = -(-batch[-1].picture.shape[2] // 32) * 32  # few sizes, as PyTorch plans for each anew
    pictures = np.zeros((len(batch), LAYERS, HEIGHT, width), np.float32)
    for picture, each in zip(pictures, batch, strict=True):
        picture[:, :, : each.picture.shape[2]] = each.picture
    scores, shapes = model(torch.from_numpy(pictures).contiguous(memory_format=torch.channels_last))
    whole = functional.ctc_loss(
        scores.transpose(0, 1),
        torch.tensor([ALPHABET.index(character) for each in batch for character in each.text]),
        [each.picture.shape[2] // STEP for each in batch],
        [len(each.text) for each in batch],
        reduction="none",
        zero_infinity=True,
    )
    places = [
        (n, column, ALPHABET.index(says)) for n, each in enumerate(batch) for column, says in each.columns
    ]
    lines, columns, labels = torch.tensor(places).T
    alone = functional.linear(shapes[lines, columns], model.alone.weight.flatten(1), model.alone.bias)
    return whole, functional.cross_entropy(alone, labels, reduction="sum") / len(batch)


def orthogonal(step: Tensor) -> Tensor:
    """Muon's update: every direction of the step is given about the same size."""
    matrix = step.flatten(1) / (step.norm() + 1e-7)
    for _ in range(4):
        square = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * square @ square - 4.775 * square) @ matrix
    return matrix.view(step.shape)


def train(examples: Examples, steps: int, checkpoint: Path) -> Reader:
    """Goes on from the checkpoint, if there is one."""
    model, done = Reader().to(memory_format=torch.channels_last), 0
    if checkpoint.exists():
        weights, done = torch.load(checkpoint)
        model.load_state_dict(weights)
    hidden = [each for each in model.parameters() if each.ndim == 4 and each.shape[3] == 3]
    adam = torch.optim.AdamW([each for each in model.parameters() if each.ndim < 4 or each.shape[3] != 3])
    momenta = [torch.zeros_like(each) for each in hidden]
    losses: list[float] = []  # of lines that are seen for the first time
    for step, batch in zip(range(done, steps), batches(examples, range(done, steps)), strict=False):
        rate = min((step - done + 1) / 40, 1, 0.01 + (1 - step / steps) / 0.7)
        whole, alone = loss_of(model, batch)
        model.zero_grad()
        (whole.mean() + 0.4 * alone).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 20)
        adam.param_groups[0]["lr"] = 2e-3 * rate
        adam.step()
        with torch.no_grad():
            for weight, momentum in zip(hidden, momenta, strict=True):
                momentum.lerp_(weight.grad, 0.08)
                weight.mul_(1 - 3e-4 * rate).sub_(
                    orthogonal(weight.grad.lerp(momentum, 0.92)), alpha=0.012 * rate
                )
        for each, loss in zip(batch, whole.tolist(), strict=True):
            if each.loss is None:
                losses.append(loss)
            each.loss = loss
        if (step + 1) % 100 == 0:
            print(f"step {step + 1}: loss {np.mean(losses):.3f}, {time.process_time():.0f} s", flush=True)
            losses.clear()
            torch.save((model.state_dict(), step + 1), checkpoint)
    return model.eval()


def export(model: Reader, file: Path) -> None:
    torch.onnx.export(
        model.to(memory_format=torch.contiguous_format),
        (torch.zeros(1, LAYERS, HEIGHT, 64),),
        file,
        input_names=["picture"],
        output_names=["scores", "shapes"],
        dynamic_axes={"picture": {3: "width"}, "scores": {1: "columns"}, "shapes": {1: "columns"}},
        opset_version=17,
        dynamo=False,
    )
    saved = onnx.load(file)
    saved.doc_string = (HANDWRITING / "weights-licence.txt").read_text(encoding="utf-8")
    onnx.save(saved, file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that training/README.md describes")
    parser.add_argument("--steps", type=int, default=30_000)
    parser.add_argument("--out", type=Path, default=HANDWRITING / "lines.onnx")
    options = parser.parse_args()
    torch.set_num_threads(1)
    examples = Examples(options.data, np.random.default_rng())
    export(train(examples, options.steps, options.data / "checkpoint.pt"), options.out)


if __name__ == "__main__":
    main()
