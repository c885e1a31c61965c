"""The layers of a scene as SVG and PNG, drawn as the canvas draws them."""
