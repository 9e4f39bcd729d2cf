#!/usr/bin/env python3
"""Writes a pattern of our own with other encoders, and beside each file what other decoders read from it.

Needs Pillow, NumPy and vips. Run it in this folder.
"""
import os, subprocess
import numpy as np
from PIL import Image

y, x = np.mgrid[:43, :75]
noise = np.random.default_rng(1).integers(0, 24, x.shape)
pattern = Image.fromarray(np.dstack([x * 3, y * 5 + noise, np.where((x // 13 + y // 9) % 2, 230, 20), 255 - x * 2]).astype(np.uint8))
rgb = pattern.convert("RGB")
inks = Image.merge("CMYK", (*rgb.split(), Image.fromarray((y * 3).astype(np.uint8))))

files = {
    "444.jpg": (rgb, dict(subsampling=0)), "422.jpg": (rgb, dict(subsampling=1)), "420.jpg": (rgb, dict(subsampling=2, optimize=True)),
    "progressive.jpg": (rgb, dict(progressive=True, quality=95)), "grey.jpg": (rgb.convert("L"), dict(progressive=True)),
    "cmyk.jpg": (inks, {}), "profile.jpg": (rgb, dict(icc_profile=b"not a real profile")),
    "lossy.webp": (rgb, {}), "alpha.webp": (pattern, {}), "lossless.webp": (pattern, dict(lossless=True)),
    "lzw.tif": (pattern, dict(compression="tiff_lzw")), "grey.tif": (rgb.convert("L"), dict(compression="tiff_adobe_deflate")),
    "rgb.bmp": (rgb, {}), "palette.bmp": (rgb.quantize(40), {}), "bits.bmp": (rgb.convert("1"), {}),
    "rgb.tga": (rgb, {}), "runs.tga": (pattern, dict(rle=True, orientation=1)),
    "palette.tga": (rgb.quantize(40), dict(rle=True)), "grey.tga": (rgb.convert("L"), {}), "grey-alpha.tga": (pattern.convert("LA"), {}),
}
for name, (image, options) in files.items():
    image.save(name, **options)
subprocess.run("vips jpegsave lzw.tif restarts.jpg --restart-interval 2 --strip".split(), check=True)
subprocess.run("vips jpegsave lzw.tif progressive-restarts.jpg --restart-interval 3 --interlace --strip".split(), check=True)

os.makedirs("want", exist_ok=True)
for name in [*files, "restarts.jpg", "progressive-restarts.jpg"]:
    Image.open(name).convert("RGBA").save(f"want/{name}.png", optimize=True)
