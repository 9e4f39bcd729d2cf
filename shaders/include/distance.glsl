// The body of depth.frag and depth_samples.frag.

// The projection's rows for z and w, in their last two columns.
layout(push_constant) uniform Lens { vec4 terms; } lens;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outDistance;

void main() {
    float z = texelFetch(depth, ivec2(gl_FragCoord.xy + 0.0 * uv), 0).r;
    outDistance = vec4(min((lens.terms.y - z * lens.terms.w) / max(lens.terms.x - z * lens.terms.z, 1e-30), 1e30));
}
