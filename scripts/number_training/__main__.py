"""Trains the number recogniser on one core, and writes it as ONNX. docs/numbers.md has the set-up.

PYTHONPATH=scripts python -m number_training blade_core/text/numbers/recogniser.onnx
"""

import random

import click
import cv2
import numpy as np
import torch

from blade_core.text.numbers.alphabet import normalised
from number_training.network import Network, export
from number_training.strips import sample

BATCH, PEAK_RATE, WEIGHT_DECAY = 32, 3e-3, 0.05
REPORT_EVERY = 500  # batches


@click.command()
@click.argument("output", type=click.Path(dir_okay=False))
@click.option("--batches", default=32_000, help="Each has 32 new strips.")
@click.option("--seed", default=0)
def main(output: str, batches: int, seed: int) -> None:
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    rng, noise = random.Random(seed), np.random.default_rng(seed)
    network = Network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=WEIGHT_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, PEAK_RATE, batches, pct_start=0.05)
    losses = []
    for batch in range(1, batches + 1):
        strips, texts = zip(*(sample(rng, noise) for _ in range(BATCH)), strict=True)
        images = torch.from_numpy(np.stack([normalised(strip) for strip in strips])[:, None])
        with torch.autocast("cpu", torch.bfloat16):
            logits = network(images.contiguous(memory_format=torch.channels_last))
        loss = torch.nn.functional.ctc_loss(
            logits.float().log_softmax(2).transpose(0, 1),
            torch.tensor([index for text in texts for index in text]),
            [logits.shape[1]] * BATCH,
            [len(text) for text in texts],
            zero_infinity=True,
        )
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        optimiser.step()
        schedule.step()
        losses.append(loss.item())
        if batch % REPORT_EVERY == 0 or batch == batches:
            click.echo(f"{batch}: loss {np.mean(losses[-REPORT_EVERY:]):.4f} a character")
            export(network, output)
            network.train()


main()
