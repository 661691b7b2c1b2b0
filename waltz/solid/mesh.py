"""The visible faces in space, and their files."""

import json
import struct
from dataclasses import dataclass
from itertools import groupby

Vertex = tuple[float, float, float]
Triangle = tuple[int, int, int]

# glTF's numbers for these
FLOAT, UNSIGNED_INT = 5126, 5125
ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER = 34962, 34963

CLAY = {"baseColorFactor": [0.8, 0.72, 0.6, 1], "metallicFactor": 0}


@dataclass(frozen=True)
class Facet:
    """One flat face. Its border and triangles run counterclockwise, seen from outside."""

    region: int  # its index in the drawing's regions
    body: int
    outlines: tuple[tuple[int, ...], ...]  # vertices around its border, then around each hole
    triangles: tuple[Triangle, ...]


@dataclass(frozen=True)
class Mesh:
    """An open surface. x runs right, y up and z toward the viewer, and the drawing's longer side is 1."""

    vertices: tuple[Vertex, ...]
    facets: tuple[Facet, ...]  # body by body

    @property
    def triangles(self) -> tuple[Triangle, ...]:
        """The triangles of all the facets."""
        return tuple(triangle for facet in self.facets for triangle in facet.triangles)

    def to_obj(self) -> bytes:
        """A Wavefront OBJ file, with an object for each body."""
        rows = [f"v {x:.7f} {y:.7f} {z:.7f}" for x, y, z in self.vertices]
        for body, facets in groupby(self.facets, key=lambda facet: facet.body):
            rows.append(f"o body{body + 1}")
            rows += [f"f {a + 1} {b + 1} {c + 1}" for facet in facets for a, b, c in facet.triangles]
        return "".join(f"{row}\n" for row in rows).encode()

    def to_glb(self) -> bytes:
        """A binary glTF 2.0 file. Faces show from both sides, since the solid has no back."""
        positions = b"".join(struct.pack("<3f", *vertex) for vertex in self.vertices)
        indices = b"".join(struct.pack("<3I", *triangle) for triangle in self.triangles)
        chunks = _chunk(b"JSON", json.dumps(_gltf(positions, indices)).encode(), b" ")
        chunks += _chunk(b"BIN\0", positions + indices, b"\0")
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def _gltf(positions: bytes, indices: bytes) -> dict[str, object]:
    axes = list(
        zip(*struct.iter_unpack("<3f", positions), strict=True)
    )  # the bounds must be of what is stored
    bounds = {"min": list(map(min, axes)), "max": list(map(max, axes))}
    return {
        "asset": {"version": "2.0", "generator": "waltz"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"doubleSided": True, "pbrMetallicRoughness": CLAY}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": len(axes[0]), **bounds},
            {"bufferView": 1, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": len(indices) // 4},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": len(positions), "target": ARRAY_BUFFER},
            {
                "buffer": 0,
                "byteOffset": len(positions),
                "byteLength": len(indices),
                "target": ELEMENT_ARRAY_BUFFER,
            },
        ],
        "buffers": [{"byteLength": len(positions) + len(indices)}],
    }


def _chunk(kind: bytes, content: bytes, padding: bytes) -> bytes:
    content += padding * (-len(content) % 4)
    return struct.pack("<I4s", len(content), kind) + content
