package interact

import (
	"fmt"
	"strings"

	"github.com/relief/relief/cmd/viewer/internal/hud"
	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine"
)

// Panels say what is laid over the picture. The zero value is nothing.
type Panels struct {
	Stats *engine.Stats
	// Help lists the keys, and Caption says which part of a texture is seen.
	Help, Caption bool
	Note, Error   string
}

// Draw puts the panels for a show on a screen.
func (p Panels) Draw(screen hud.Screen, s *show.Show) {
	if p.Stats != nil {
		screen.Table(hud.Stats(*p.Stats, screen.Area.Size()), hud.TopLeft, 36)
	}
	if p.Help {
		screen.Table(help(s), hud.TopRight, 54)
	}
	if swatch := s.Swatch(); p.Caption && swatch != nil {
		screen = screen.Label(swatch.Caption(), hud.BottomLeft)
	}
	screen.Alert(p.Error).Label(p.Note, hud.BottomLeft)
}

func help(s *show.Show) string {
	var lines []string
	for _, c := range controlsFor(s) {
		if c.keys == "" {
			lines = append(lines, strings.ToUpper(c.does))
		} else {
			lines = append(lines, fmt.Sprintf("  %-12s %s", c.keys, c.does))
		}
	}
	return strings.Join(lines, "\n")
}
