//go:build unix

package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// faultyProject has two versions of its sources, the folders v0 and v1, and
// builds them with a real bake process.
type faultyProject struct {
	bake  string
	clean [2]map[string]string
	// took is how long a clean build takes.
	took time.Duration
}

func newFaultyProject(t *testing.T) *faultyProject {
	p := &faultyProject{bake: filepath.Join(t.TempDir(), "bake")}
	if printed, err := exec.Command("go", "build", "-o", p.bake, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, printed)
	}
	t.Chdir(t.TempDir())
	for version := range p.clean {
		source := fmt.Sprint("v", version)
		// Between the versions, files come, go, change and stay.
		for i := 4 * version; i < 16+4*version; i++ {
			putNoise(t, fmt.Sprintf("%s/%d/%d.png", source, i/4, i), 16+6*i, byte(i+i%2*version))
		}
		savePanorama(t, source+"/sun.hdr", float32(1000+version))
		putText(t, source+"/bake.toml", "texture.format = 'rgba8'")
		start := time.Now()
		p.finish(t, version, "clean-"+source)
		p.took, p.clean[version] = time.Since(start), filesIn(t, "clean-"+source)
	}
	return p
}

func (p *faultyProject) command(version int, output string) *exec.Cmd {
	return exec.Command(p.bake, "build", fmt.Sprint("v", version), "-o", output)
}

func (p *faultyProject) finish(t *testing.T, version int, output string) {
	t.Helper()
	if printed, err := p.command(version, output).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, printed)
	}
}

// checkWhole checks that each output is that of one of the versions.
func (p *faultyProject) checkWhole(t *testing.T, output string) {
	t.Helper()
	for path, data := range filesIn(t, output) {
		if !strings.HasPrefix(path, ".bake/") && (data == "" || data != p.clean[0][path] && data != p.clean[1][path]) {
			t.Fatalf("%s is damaged", path)
		}
	}
}

// checkRecovers checks that one more build gives the bytes of a clean one, its state included.
func (p *faultyProject) checkRecovers(t *testing.T, version int, output string) {
	t.Helper()
	p.finish(t, version, output)
	if got := filesIn(t, output); !maps.Equal(got, p.clean[version]) {
		t.Fatalf("%s is not as after a clean build of v%d: it has %v", output, version, slices.Sorted(maps.Keys(got)))
	}
}

func TestBuildUnderFaults(t *testing.T) {
	p := newFaultyProject(t)
	t.Run("killed", p.testKills)
	t.Run("two at once", p.testRaces)
	t.Run("file size limit", func(t *testing.T) {
		for _, blocks := range []int{0, 1, 7, 40} {
			p.testNoRoom(t, "too large", "sh", "-c", fmt.Sprintf(`cp -R clean-v0 out && ulimit -f %d && exec "$0" build v1 -o out`, blocks), p.bake)
		}
	})
	t.Run("full disk", func(t *testing.T) {
		// The disk is mounted in a namespace of its own, and goes with it.
		if err := exec.Command("unshare", "-rm", "sh", "-c", "mkdir disk && mount -t tmpfs -o size=4k tmpfs disk").Run(); err != nil {
			t.Skipf("cannot mount a small disk: %v", err)
		}
		for _, spare := range []int{0, 4, 40, 100} {
			p.testNoRoom(t, "no space left", "unshare", "-rm", "sh", "-c", fmt.Sprintf(`
				mount -t tmpfs -o size=8m tmpfs disk && cp -R clean-v0 disk/out || exit 9
				head -c %dk /dev/zero > disk/spare; cat /dev/zero > disk/filler 2> /dev/null; rm disk/spare
				"$0" build v1 -o disk/out; status=$?
				cp -R disk/out out; exit $status`, spare), p.bake)
		}
	})
}

func (p *faultyProject) testKills(t *testing.T) {
	random, cut := rand.New(rand.NewPCG(7, 8)), 0
	p.finish(t, 0, "killed")
	for round := range 30 {
		build := p.command(1-round%2, "killed")
		if err := build.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(random.Float64() * float64(p.took)))
		_ = build.Process.Kill() // It may have finished.
		if build.Wait() != nil {
			cut++
		}
		p.checkWhole(t, "killed")
		if round%3 == 2 {
			p.checkRecovers(t, random.IntN(2), "killed")
		}
	}
	t.Logf("%d builds were cut short", cut)
	if cut == 0 {
		t.Error("no build was killed in time")
	}
}

func (p *faultyProject) testRaces(t *testing.T) {
	for round := range 4 {
		output := fmt.Sprint("raced", round/2)
		other := p.command(round%2, output)
		if err := other.Start(); err != nil {
			t.Fatal(err)
		}
		p.finish(t, 0, output)
		if err := other.Wait(); err != nil {
			t.Fatal(err)
		}
		if got := filesIn(t, output); !maps.Equal(got, p.clean[0]) && !maps.Equal(got, p.clean[1]) {
			t.Fatal("the output is a mixture of two builds")
		}
	}
}

// testNoRoom runs a command that leaves a failed build from v0 to v1 in the folder out.
func (p *faultyProject) testNoRoom(t *testing.T, cause string, command ...string) {
	t.Helper()
	build := exec.Command(command[0], command[1:]...)
	printed, _ := build.CombinedOutput() // The status is checked next.
	if build.ProcessState.ExitCode() != exitFailed || !strings.Contains(string(printed), cause) || strings.Contains(string(printed), ".bake/tmp") {
		t.Fatalf("%v gave %v, and printed %s", command, build.ProcessState, printed)
	}
	p.checkWhole(t, "out")
	p.checkRecovers(t, 1, "out")
	if err := os.RemoveAll("out"); err != nil {
		t.Fatal(err)
	}
}
