package ceiling

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"testing/fstest"
)

func TestAvailable(t *testing.T) {
	const machine = "MemTotal: 9000 kB\nMemAvailable:   7000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  Limit
	}{
		"no /proc": {nil, none},
		"no cgroup limit": {map[string]string{
			"proc/meminfo": machine, "proc/self/status": "RssAnon:\t 10 kB\n",
			"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n",
		}, Limit{7010 << 10, "the machine's available memory"}},
		"a parent's limit, less what others hold": {map[string]string{
			"proc/meminfo": machine, "proc/self/status": "RssAnon: 1 kB\n", "proc/self/cgroup": "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max": "900000\n",
			"sys/fs/cgroup/a/memory.max":   "500000\n", "sys/fs/cgroup/a/memory.stat": "anon 101024\nfile 300000\nshmem 0\n",
		}, Limit{400_000, "the cgroup's memory.max"}},
		"a limit past which it is slowed": {map[string]string{
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "900000\n", "sys/fs/cgroup/memory.high": "800000\n",
		}, Limit{800_000, "the cgroup's memory.high"}},
		"version 1, below a parent that is out of sight": {map[string]string{
			"proc/self/cgroup": "4:memory:/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
			"sys/fs/cgroup/memory/memory.stat": "total_rss_huge 5\nhierarchical_memory_limit 700000\ntotal_rss 1000\n",
		}, Limit{699_000, "the cgroup's hierarchical_memory_limit"}},
		"address space": {map[string]string{
			"proc/self/status": "VmSize:\t 1000 kB\n", "proc/self/limits": "Max stack size  8  unlimited  bytes\nMax address space  3024000  unlimited  bytes\n",
		}, Limit{1_000_000, "ulimit -v, as half of the address space that is left"}},
		"version 1 in a container": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/f00\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "600000\n",
		}, Limit{600_000, "the cgroup's memory.limit_in_bytes"}},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := available(root); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestAdmit(t *testing.T) {
	const nodes, edges, least = 1000, 1_000_000, 84_064_000
	if err := Admit(t.Context(), 1e9, 2e9); err != nil || Tight(t.Context(), 1e9, 2e9) {
		t.Errorf("without a ceiling: %v", err)
	}
	ctx, stop := With(t.Context(), Limit{least, Flag})
	defer stop()
	if err := Admit(ctx, nodes, edges); err != nil || !Tight(ctx, nodes, edges) {
		t.Errorf("at the least: %v", err)
	}
	const want = "not enough memory: a graph of 1000 nodes and 1000001 edges needs 85 MB; the limit is 84 MB, set by --memory"
	if err := Admit(ctx, nodes, edges+1); err == nil || err.Error() != want {
		t.Errorf("one edge more: %v", err)
	}
}

func TestRefuseScalesByTheShareRead(t *testing.T) {
	ctx, stop := With(t.Context(), Limit{1e9, "the cgroup"})
	defer stop()
	NoteProgress(ctx, 1, 20)
	const want = "not enough memory: the part read so far, about 0 nodes and 50000000 edges, needs 1064 MB, " +
		"and the whole input perhaps 20.1 GB; the limit is 1000 MB, set by the cgroup"
	if err := Refuse(ctx, 0, 5e7, false, false); err.Error() != want || !errors.Is(context.Cause(ctx), err) {
		t.Errorf("got %v, with the cause %v", err, context.Cause(ctx))
	}
}

func TestAProcessThatOutgrowsItsCeilingIsStopped(t *testing.T) {
	if resident() == 0 {
		t.Skip("the system does not tell the resident size")
	}
	ctx, stop := With(t.Context(), Limit{Base, Flag})
	defer stop()
	defer OwnProcess(ctx)()
	hoard := make([]byte, Base+1<<20)
	for i := 0; i < len(hoard); i += 1024 {
		hoard[i] = 1
	}
	<-ctx.Done()
	runtime.KeepAlive(hoard)
	if err, ok := errors.AsType[*Error](context.Cause(ctx)); !ok || err.Basis != Reached {
		t.Errorf("the cause is %v", context.Cause(ctx))
	}
}
