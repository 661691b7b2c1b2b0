"""Drawings made from 3D scenes. Their labels come from geometry, so they can judge the labeler."""

from waltz.scenes.camera import Camera
from waltz.scenes.exercises import DIFFICULTIES, Difficulty, generate
from waltz.scenes.light import Light
from waltz.scenes.scene import Patch, Scene, draw

__all__ = ["DIFFICULTIES", "Camera", "Difficulty", "Light", "Patch", "Scene", "draw", "generate"]
