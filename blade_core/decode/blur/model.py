"""The forward model of a blurred barcode, and its Gauss-Newton fit to an intensity profile.

    light = white(x) - contrast(x) * tone(sum over edges of +-step((x - edge) / blur))

A parameter vector holds the named values below, the nodes of `white` and of `contrast`, then the
layout's knots. Edges lie evenly between knots, so each digit may stretch on its own. `blur_offsets`
is added to BLUR at each knot: unrolling a can widens the blur along with the squeezed bars.
"""

import math

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel

BLUR = 0  # logarithm of the standard deviation of the point spread function (PSF), in points
BLUR_TILT = 1  # its change from the middle to the end: a tilted pack is sharp at one end
INK = 2  # points by which each edge of a bar has spread
BOX = 3  # from 0, a Gaussian PSF, to 1, the box of motion blur; defocus lies between
HALO = 4  # a camera's sharpening, or if negative, flare
TONE = 5  # what is left of the camera's gamma
NODES = 9  # of each of the linear splines `white` and `contrast`
WHITE = 6
CONTRAST = WHITE + NODES
KNOTS = CONTRAST + NODES
GROUPS = (0, WHITE, KNOTS)  # Where the independent parts of the prior begin.

LIMITS = np.array(
    [
        (math.log(0.7), math.log(6.5)),
        (-1.0, 1.0),
        (-1.2, 1.2),
        (-0.4, 1.2),
        (-0.6, 0.8),
        (-0.8, 0.8),
    ]
)
TAIL = 4.0  # The prior's degrees of freedom: most packs are flat and evenly lit, a few far from it.
NOISE_REACH = 10  # points on each side that share a noise level
POINTS_PER_OBSERVATION = 3.0  # Neighbouring points share their errors.

REACH = 5  # standard deviations beyond which a step is complete
RESOLUTION = 32  # table entries to a standard deviation


def _edge_spread_table() -> Floats:
    """Edge spread functions: a Gaussian PSF's, and what BOX and HALO add to it, in three rows."""
    z = np.arange(-REACH * RESOLUTION, REACH * RESOLUTION + 2) / RESOLUTION
    normal = np.vectorize(lambda value: (1 + math.erf(value / math.sqrt(2))) / 2)
    softening = 0.25
    smear = np.linspace(-1, 1, 21) * math.sqrt(3 * (1 - softening**2)) * 20 / 21
    box = normal((z[:, None] - smear) / softening).mean(axis=1)
    wide = (normal(z / 2) - normal(-REACH / 2)) / (1 - 2 * normal(-REACH / 2))
    return np.array([normal(z), box - normal(z), normal(z) - wide], np.float32)


EDGE_SPREADS = _edge_spread_table()


@kernel
def edge_spread_function(theta: Doubles) -> Floats:
    """The edge spread function of `theta`'s PSF, at RESOLUTION entries a standard deviation."""
    shape = np.empty(EDGE_SPREADS.shape[1], np.float32)
    for entry in range(len(shape)):
        shape[entry] = (
            EDGE_SPREADS[0, entry]
            + theta[BOX] * EDGE_SPREADS[1, entry]
            + theta[HALO] * EDGE_SPREADS[2, entry]
        )
    return shape


@kernel
def _place(
    theta: Doubles, knots: Ints, blur_offsets: Doubles, part: int, module: int, sign: int
) -> tuple[float, float, float]:
    """An edge's position, share of the way through its part, and blur. Lengths are in points."""
    share = (module - knots[part]) / (knots[part + 1] - knots[part])
    at = theta[KNOTS + part] * (1 - share) + theta[KNOTS + part + 1] * share - sign * theta[INK]
    blur = theta[BLUR] + blur_offsets[part] * (1 - share) + blur_offsets[part + 1] * share
    return at, share, math.exp(blur + theta[BLUR_TILT] * (2 * module / knots[-1] - 1))


@kernel
def _darkness(
    theta: Doubles, knots: Ints, blur_offsets: Doubles, edges: Ints, slopes: Floats
) -> Floats:
    """The bars convolved with the PSF, from 0 to 1. Fills `slopes` with the Jacobian of that."""
    points = slopes.shape[1]
    shape = edge_spread_function(theta)
    darkness, completed = np.zeros(points, np.float32), np.zeros(points + 1, np.float32)
    slopes[:] = 0
    part = 0
    for index in range(len(edges)):
        while edges[index] > knots[part + 1]:
            part += 1
        sign = -1 if index % 2 else 1
        at, share, blur = _place(theta, knots, blur_offsets, part, edges[index], sign)
        tilt = 2 * edges[index] / knots[-1] - 1
        low = min(max(int(at - REACH * blur + 1), 0), points)
        high = min(max(int(at + REACH * blur + 1), low), points)
        completed[high] += sign
        for point in range(np.uint64(low), np.uint64(high)):
            z = (point - at) / blur
            position = max((z + REACH) * RESOLUTION, 0.0)
            entry = np.uint64(position)
            rise = shape[entry + np.uint64(1)] - shape[entry]
            darkness[point] += sign * (shape[entry] + rise * (position - entry))
            by_z = sign * rise * RESOLUTION
            slopes[KNOTS + part, point] -= by_z / blur * (1 - share)
            slopes[KNOTS + part + 1, point] -= by_z / blur * share
            slopes[INK, point] += sign * by_z / blur
            slopes[BLUR, point] -= by_z * z
            slopes[BLUR_TILT, point] -= by_z * z * tilt
            slopes[BOX, point] += sign * EDGE_SPREADS[1, entry]
            slopes[HALO, point] += sign * EDGE_SPREADS[2, entry]
    level = np.float32(0)
    for point in range(points):
        level += completed[point]
        darkness[point] += level
    return darkness


@kernel
def render(
    theta: Doubles, knots: Ints, blur_offsets: Doubles, edges: Ints, jacobian: Floats
) -> Floats:
    """The forward model. Returns rows of light, white, contrast and d(light)/d(darkness).

    Fills in the `jacobian` of light, indexed [parameter, point].
    """
    darkness = _darkness(theta, knots, blur_offsets, edges, jacobian)
    points = len(darkness)
    rows = np.empty((4, points), np.float32)
    for point in range(points):
        position = point * (NODES - 1) / points
        node, share = int(position), position - int(position)
        white = theta[WHITE + node] * (1 - share) + theta[WHITE + node + 1] * share
        contrast = theta[CONTRAST + node] * (1 - share) + theta[CONTRAST + node + 1] * share
        bend = darkness[point] * (1 - darkness[point])
        tone = darkness[point] + theta[TONE] * bend
        rows[0, point], rows[1, point], rows[2, point] = white - contrast * tone, white, contrast
        rows[3, point] = -contrast * (1 + theta[TONE] * (1 - 2 * darkness[point]))
        jacobian[TONE, point] = -contrast * bend
        jacobian[WHITE + node, point], jacobian[WHITE + node + 1, point] = 1 - share, share
        jacobian[CONTRAST + node, point] = -tone * (1 - share)
        jacobian[CONTRAST + node + 1, point] = -tone * share
    by_darkness = rows[3]
    for parameter in range(len(theta)):
        if not TONE <= parameter < KNOTS:
            row = jacobian[parameter]
            for point in range(points):
                row[point] *= by_darkness[point]
    return rows


@kernel
def edge_steps(
    theta: Doubles,
    knots: Ints,
    blur_offsets: Doubles,
    parts: Ints,
    first_edges: Ints,
    lows: Ints,
    size: int,
) -> Floats:
    """The signed step of an edge at each module boundary of each digit, over `size` points.

    Indexed [digit, 0 for the sign of the digit's first edge or 1 for the other, boundary, point].
    """
    shape = edge_spread_function(theta)
    steps = np.empty((len(parts), 2, 7, size), np.float32)
    for digit, part in enumerate(parts):
        for flip in range(2):
            sign = -1 if (first_edges[part] + flip) % 2 else 1
            for boundary in range(1, 7):
                at, _, blur = _place(theta, knots, blur_offsets, part, knots[part] + boundary, sign)
                for point in range(size):
                    z = min(max((point + lows[digit] - at) / blur, -REACH), REACH)
                    position = (z + REACH) * RESOLUTION
                    entry = np.uint64(position)
                    rise = shape[entry + np.uint64(1)] - shape[entry]
                    steps[digit, flip, boundary, point] = sign * (
                        shape[entry] + rise * (position - entry)
                    )
    return steps


@kernel
def local_mean(values: Floats, used: Floats) -> Floats:
    """The mean of the `used` values within NOISE_REACH of each point."""
    points = len(values)
    sums, counts = np.zeros(points + 1), np.zeros(points + 1)
    for point in range(points):
        sums[point + 1] = sums[point] + used[point] * values[point]
        counts[point + 1] = counts[point] + used[point]
    means = np.empty(points, np.float32)
    for point in range(points):
        low, high = max(point - NOISE_REACH, 0), min(point + NOISE_REACH + 1, points)
        means[point] = (sums[high] - sums[low]) / max(counts[high] - counts[low], 1.0)
    return means


@kernel
def negative_log_likelihood(
    light: Floats, model: Floats, used: Floats, floor: float
) -> tuple[float, Floats]:
    """The negative log-likelihood in nats, and each point's weight for reweighted least squares.

    Each stretch is judged by its own noise, never under `floor`, so glare and creases count less.
    """
    squares = np.empty(len(light), np.float32)
    for point in range(len(light)):
        squares[point] = (light[point] - model[point]) ** 2
    noise = local_mean(squares, used)
    total = 0.0
    for point in range(len(light)):
        total += used[point] * math.log(noise[point] + floor) / (2 * POINTS_PER_OBSERVATION)
        noise[point] = 1 / ((noise[point] + floor) * POINTS_PER_OBSERVATION)
    weights = local_mean(noise, used)
    for point in range(len(light)):
        weights[point] *= used[point]
    return total, weights


@kernel
def _add_prior(theta: Doubles, mean: Doubles, precision: Doubles, system: Doubles) -> float:
    """Returns the Student-t prior's cost in nats, and starts the normal equations in `system`.

    Its last row is their right-hand side.
    """
    size, cost = len(theta), 0.0
    system[:] = 0
    for group in range(len(GROUPS)):
        low, high = GROUPS[group], GROUPS[group + 1] if group + 1 < len(GROUPS) else size
        distance = 0.0
        for row in range(low, high):
            for column in range(low, high):
                system[size, row] -= precision[row, column] * (theta[column] - mean[column])
            distance -= system[size, row] * (theta[row] - mean[row])
        cost += (TAIL + high - low) / 2 * math.log(1 + distance / TAIL)
        weight = (TAIL + high - low) / (TAIL + distance)
        for row in range(low, high):
            system[size, row] *= weight
            for column in range(low, high):
                system[row, column] = weight * precision[row, column]
    return cost


@kernel
def _add_data(
    jacobian: Floats, light: Floats, model: Floats, weights: Floats, system: Doubles
) -> None:
    """Adds J^T W J to the normal equations' lower triangle, and J^T W r to their right side."""
    size, points = jacobian.shape
    weighted = np.empty(points, np.float32)
    lows, highs = np.empty(size, np.int64), np.empty(size, np.int64)
    for row in range(size):
        low, high = 0, points  # Most parameters reach only a short stretch.
        while low < high and jacobian[row, low] == 0:
            low += 1
        while low < high and jacobian[row, high - 1] == 0:
            high -= 1
        lows[row], highs[row] = low, high
        pull = np.float32(0)
        for point in range(np.uint64(low), np.uint64(high)):
            weighted[point] = jacobian[row, point] * weights[point]
            pull += weighted[point] * (light[point] - model[point])
        system[size, row] += pull
        for column in range(row + 1):
            if highs[column] <= low or high <= lows[column]:
                continue
            total = np.float32(0)
            for point in range(np.uint64(low), np.uint64(high)):
                total += weighted[point] * jacobian[column, point]
            system[row, column] += total


@kernel
def _solve(system: Doubles) -> Doubles:
    """Solves the normal equations by Cholesky, in place. numba's own solver would need SciPy."""
    size = system.shape[1]
    for column in range(size):
        system[column, column] *= 1.002  # damping
        for row in range(column, size + 1):
            total = system[row, column]
            for earlier in range(column):
                total -= system[row, earlier] * system[column, earlier]
            pivot = system[column, column]
            system[row, column] = math.sqrt(max(total, 1e-9)) if row == column else total / pivot
    step: Doubles = system[size].copy()
    for row in range(size - 1, -1, -1):
        step[row] /= system[row, row]
        for earlier in range(row):
            step[earlier] -= system[row, earlier] * step[row]
    return step


@kernel
def _moved(theta: Doubles, step: Doubles, share: float) -> Doubles:
    """`theta` after a `share` of the step, clamped to what is physically possible."""
    moved = theta.copy()
    for index in range(len(theta)):
        moved[index] += share * min(max(step[index], -2.0), 2.0)
        if index < WHITE:
            moved[index] = min(max(moved[index], LIMITS[index, 0]), LIMITS[index, 1])
        elif CONTRAST <= index < KNOTS:
            moved[index] = max(moved[index], 0.05)
        elif index > KNOTS:
            moved[index] = max(moved[index], moved[index - 1] + 3)
    return moved


@kernel
def gauss_newton(
    light: Floats,
    used: Floats,
    floor: float,
    knots: Ints,
    blur_offsets: Doubles,
    edges: Ints,
    theta: Doubles,
    mean: Doubles,
    precision: Doubles,
    steps: int,
) -> tuple[Doubles, float, Floats, Floats]:
    """At most `steps` Gauss-Newton steps, with backtracking.

    Returns theta, its cost in nats, `render`'s rows, and the points' weights.
    """
    jacobian = np.empty((len(theta), len(light)), np.float32)
    system = np.empty((len(theta) + 1, len(theta)))
    best, least = theta, np.inf
    best_rows, best_weights = np.zeros((4, len(light)), np.float32), used
    step, share = np.zeros(len(theta)), 1.0
    for remaining in range(steps, -1, -1):
        trial = _moved(best, step, share)
        rows = render(trial, knots, blur_offsets, edges, jacobian)
        cost, weights = negative_log_likelihood(light, rows[0], used, floor)
        cost += _add_prior(trial, mean, precision, system)
        if not cost < least:
            share /= 3
            continue
        gain = least - cost
        best, least, best_rows, best_weights, share = trial, cost, rows, weights, 1.0
        if gain < 0.3 or remaining == 0:
            break
        _add_data(jacobian, light, rows[0], weights, system)
        step = _solve(system)
    return best, least, best_rows, best_weights
