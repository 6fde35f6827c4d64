# SPDX-License-Identifier: GPL-2.0
"""A stand-in for a photograph: balls on a table, under one lamp, traced ray by ray."""

import math

from PIL import Image

SIZE = 768, 192
EYE, LAMP = (0, 1.7, -9), (-5, 6, -5)
# The centre, the radius, and the share of the light that comes back
BALLS = [
    ((-3.3, 0.7, 1.5), 0.7, 0.6),
    ((-1.0, 1.0, 0.3), 1.0, 0.9),
    ((1.0, 0.45, -0.8), 0.45, 0.7),
    ((3.2, 0.95, 2.5), 0.95, 0.9),
]


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def direction(start, end):
    return [(b - a) / math.dist(start, end) for a, b in zip(start, end, strict=True)]


def nearest_ball(start, ray):
    """Return the distance to the first ball that a ray meets, and the ball, or None."""
    hits = []
    for ball in BALLS:
        along = dot(ray, ball[0]) - dot(ray, start)
        inside = ball[1] ** 2 - math.dist(start, ball[0]) ** 2 + along**2
        if inside > 0 and along - math.sqrt(inside) > 1e-6:
            hits.append((along - math.sqrt(inside), ball))
    return min(hits, default=None)


def light(ray):
    """Return the light that reaches the eye along a ray, from 0 to about 1."""
    hit = nearest_ball(EYE, ray)
    if not hit and ray[1] >= 0:
        return 0
    distance = hit[0] if hit else -EYE[1] / ray[1]
    point = [start + distance * step for start, step in zip(EYE, ray, strict=True)]
    if hit:
        centre, _, shade = hit[1]
        normal = direction(centre, point)
    else:
        normal, shade = (0, 1, 0), 0.6 if (point[0] // 1.5 + point[2] // 1.5) % 2 else 0.25
    to_lamp = direction(point, LAMP)
    facing = 0 if nearest_ball(point, to_lamp) else max(dot(normal, to_lamp), 0)
    return shade * (facing + 0.03) * 80 / math.dist(point, LAMP) ** 2


def photo():
    width, height = SIZE
    values = [
        light(direction((0, 0, 0), (x - width / 2, -y + height / 2 - 70, width)))
        for y in range(height)
        for x in range(width)
    ]
    return Image.frombytes("L", SIZE, bytes(round(255 * min(v, 1) ** (1 / 2.2)) for v in values))
