package bc

// The BC7 encoder fits mode 6, one line through the whole block, first. Then
// bc7_plan.go estimates the error of other layouts from covariances alone, and
// only the most promising are fitted.

// An opacity is what a block's alpha is like. Blocks that are opaque or clear
// throughout stay exactly so.
type opacity uint8

const (
	mixed opacity = iota
	opaque
	transparent
)

// bc7Lines holds the lines of the modes that split texels, by mode and
// opacity. An opaque block's alpha plane is zeroed, and its lines lack alpha.
var bc7Lines = [8][3]*lineFormat{
	0: {opaque: parityLines(bc7Ramps[3], 3, 4, freeParity)},
	1: {opaque: parityLines(bc7Ramps[3], 3, 6, sharedParity)},
	2: {opaque: plainLines(bc7Ramps[2], 5, 5, 5)},
	3: {opaque: parityLines(bc7Ramps[2], 3, 7, freeParity)},
	6: {
		mixed:       parityLines(bc7Ramps[4], 4, 7, freeParity),
		opaque:      parityLines(bc7Ramps[4], 3, 7, oddEnds),
		transparent: parityLines(bc7Ramps[4], 3, 7, evenEnds),
	},
	7: {
		mixed:       parityLines(bc7Ramps[2], 4, 5, freeParity),
		transparent: parityLines(bc7Ramps[2], 3, 5, evenEnds),
	},
}

// bc7SplitLines holds the colour and the alpha lines of modes 4 and 5, by
// mode and selector.
var bc7SplitLines = [6][2][2]*lineFormat{
	4: {
		{plainLines(bc7Ramps[2], 5, 5, 5), plainLines(bc7Ramps[3], 6)},
		{plainLines(bc7Ramps[3], 5, 5, 5), plainLines(bc7Ramps[2], 6)},
	},
	5: {{plainLines(bc7Ramps[2], 7, 7, 7), plainLines(bc7Ramps[2], 8)}},
}

// bc7Solid lets mode 5 store any one colour exactly.
var bc7Solid = newSolidTable(bc7Ramps[2], 7)

// A bc7Encoder holds the search for one block's encoding.
type bc7Encoder struct {
	*effort
	block   block // With alpha zeroed if it is opaque.
	opacity opacity

	best  bc7Layout
	lines [3]fit // Of the subsets, or of colour and alpha.
	err   int32
}

func (e *effort) encodeBC7(b *block, data []byte) {
	if b.solid() {
		packSolidBC7(b, data)
		return
	}
	encoder := bc7Encoder{effort: e}
	encoder.search(b)
	encoder.pack(data)
}

func (e *bc7Encoder) search(b *block) {
	e.block, e.err = *b, noFit
	switch b[alpha] {
	case opaquePlane:
		e.opacity, e.block[alpha] = opaque, plane{}
	case plane{}:
		e.opacity = transparent
	}
	e.try(bc7Layout{mode: 6}, e.bc7)
	if e.err > e.goodEnough {
		e.tryPlans()
	}
	if e.err > e.goodEnough && len(e.finish.starts) > 0 {
		e.try(e.best, e.finish)
	}
}

func (b *block) solid() bool {
	for c := range b {
		if b[c][0] != b[c][15] || b[c] != uniform(b[c][0]) {
			return false
		}
	}
	return true
}

func packSolidBC7(b *block, data []byte) {
	f := bc7Fields{bc7Layout: bc7Layout{mode: 5}}
	for c := range alpha {
		f.ends[0][0][c], f.ends[0][1][c] = bc7Solid[b[c][0]][0], bc7Solid[b[c][0]][1]
	}
	f.ends[0][0][alpha], f.ends[0][1][alpha] = b[alpha][0], b[alpha][0]
	for i := range f.indices[0] {
		f.indices[0][i] = 1
	}
	f.pack(data)
}

// try fits the lines of a layout, and keeps them if they are the best so far.
// For the best layout, it goes on from the lines that it has.
func (e *bc7Encoder) try(layout bc7Layout, s search) {
	var lines [3]fit
	var f fitter
	var err int32
	add := func(i int, b *block, texels subset, format *lineFormat) {
		if err < e.err {
			f.reset(b, texels, format)
			if layout == e.best && e.err < noFit {
				f.best = e.lines[i]
			}
			f.run(s)
			lines[i] = f.best
			err += f.best.err
		}
	}
	if m := &bc7Modes[layout.mode]; m.splitsChannels() {
		color := e.block
		if e.opacity == opaque {
			color[alpha] = opaquePlane
		}
		layout.rotate(&color)
		single := block{color[alpha]}
		color[alpha] = plane{}
		formats := &bc7SplitLines[layout.mode][layout.selector]
		add(0, &color, allTexels, formats[0])
		add(1, &single, allTexels, formats[1])
	} else {
		for i, texels := range layout.subsets().subsets[:m.subsets] {
			add(i, &e.block, texels, bc7Lines[layout.mode][e.opacity])
		}
	}
	if err < e.err {
		e.best, e.lines, e.err = layout, lines, err
	}
}

// pack writes the best encoding, with each line turned so that its anchor is in
// its first half.
func (e *bc7Encoder) pack(data []byte) {
	f := bc7Fields{bc7Layout: e.best}
	m, p := &bc7Modes[f.mode], f.subsets()
	addIndices := func(line *fit, texels subset, set uint8) {
		r := bc7Ramps[m.indexBits[set]]
		if int(line.steps[(p.anchors&texels).first()]) >= r.steps/2 {
			line.reverse(texels, r)
		}
		for i, step := range &line.steps {
			f.indices[set][i] |= step
		}
	}
	for i, texels := range p.subsets[:m.subsets] {
		addIndices(&e.lines[i], texels, f.selector)
		f.ends[i] = e.lines[i].ends
	}
	switch {
	case m.splitsChannels():
		single := &e.lines[1]
		addIndices(single, allTexels, 1-f.selector)
		f.ends[0][0][alpha], f.ends[0][1][alpha] = single.ends[0][0], single.ends[1][0]
	case e.opacity == opaque:
		f.ends[0][0][alpha], f.ends[0][1][alpha] = 255, 255
	}
	f.pack(data)
}
