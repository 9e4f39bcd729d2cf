// Set 0: what all draws of a pass share. internal/draw.View is its Go twin.
// Positions are relative to view.origin, the camera, which keeps them exact far from the world's origin.

struct Sun {
    vec3 direction;  // Toward the light.
    float radius;
    vec3 irradiance;
    float firstLayer;  // In the cascade maps.
    vec3 right;        // The maps' axes.
    float depthScale;
    vec3 up;
    float depthOffset;
    vec4 splits;       // How far from the camera each cascade reaches.
    vec4 cascades[4];  // From the maps' axes to uv: scale in xy, offset in zw.
};

layout(set = 0, binding = 0) uniform View {
    mat4 toClip;
    vec3 origin;
    float perspective;  // 1, or 0 for a parallel view.
    vec3 toEye;         // For a parallel view, the direction toward it; else zero.
    float exposure;
    vec3 forward;
    float time;
    vec2 size;  // In pixels.
    vec2 pixel;  // A pixel spans x + y * distance.
    // The direction or, for a parallel view, the place that a point (x, y, 1) of clip space looks along.
    vec4 rayX, rayY, rayZ;
    vec2 environmentTurn;  // Cosine and sine.
    float environmentIntensity;
    float occlusionRadius;  // In pixels of the occluder image.
    vec4 harmonics[9];
    vec2 lampSlices;  // A depth's slice is log2(depth) * x + y.
    uint lampMasks;   // Where in frameData.
    uint lampWords;
    Sun suns[4];
} view;

// Poses and lamps, at offsets that the draw or the view gives.
layout(set = 0, binding = 1) readonly buffer FrameData { vec4 frameData[]; };

vec3 towardEye(vec3 position) { return direction(view.toEye - position * view.perspective); }
float viewDepth(vec3 position) { return dot(position, view.forward); }
float pixelSpan(float depth) { return view.pixel.x + view.pixel.y * depth; }

vec3 toEnvironment(vec3 d) {
    return vec3(view.environmentTurn.x * d.x - view.environmentTurn.y * d.z, d.y,
                view.environmentTurn.y * d.x + view.environmentTurn.x * d.z);
}
