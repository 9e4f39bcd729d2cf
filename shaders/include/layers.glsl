// Further textures over the base colour: asset/model.Layer.

const uint LAYER_MULTIPLY = 0u, LAYER_ADD = 1u;

vec3 applyLayer(vec3 under, sampler2D image, const uint map) {
    vec4 layer = readMap(image, map);
    uint mode = MAP_LAYER_MODE(map);
    return mix(under, mode == LAYER_MULTIPLY ? under * layer.rgb : mode == LAYER_ADD ? under + layer.rgb : layer.rgb, layer.a);
}

vec3 applyLayers(vec3 color) {
    if (LAYER_0 != 0u) color = applyLayer(color, MAP(LAYER_0));
    if (LAYER_1 != 0u) color = applyLayer(color, MAP(LAYER_1));
    if (LAYER_2 != 0u) color = applyLayer(color, MAP(LAYER_2));
    if (LAYER_3 != 0u) color = applyLayer(color, MAP(LAYER_3));
    if (LAYER_4 != 0u) color = applyLayer(color, MAP(LAYER_4));
    if (LAYER_5 != 0u) color = applyLayer(color, MAP(LAYER_5));
    if (LAYER_6 != 0u) color = applyLayer(color, MAP(LAYER_6));
    if (LAYER_7 != 0u) color = applyLayer(color, MAP(LAYER_7));
    return color;
}
