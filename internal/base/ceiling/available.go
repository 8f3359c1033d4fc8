package ceiling

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Available returns the resident size that this process can grow to: the least
// of what the machine has available, and what its cgroups and its limit on address
// space have left. Only Linux tells; elsewhere there is no limit.
func Available() Limit { return available(os.DirFS("/")) }

func available(root fs.FS) Limit {
	limit := none
	own, _ := field(root, "proc/self/status", "RssAnon:")
	if free, ok := field(root, "proc/meminfo", "MemAvailable:"); ok {
		limit = Limit{Bytes: (free + own) << 10, Origin: "the machine's available memory"}
	}
	// The file that is being written is mapped too, and the heap takes addresses in large steps.
	if used, _ := field(root, "proc/self/status", "VmSize:"); addressLimit(root) > 0 {
		limit = limit.Or(Limit{Bytes: max(addressLimit(root)-used<<10, 0) / 2, Origin: "ulimit -v, as half of the address space that is left"})
	}
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 {
			continue
		}
		files := cgroup2
		if slices.Contains(strings.Split(parts[1], ","), "memory") {
			files = cgroup1
		} else if parts[1] != "" {
			continue
		}
		// A limit may be set at any level, and in a container the mount is the group itself.
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			if limit = limit.Or(files.room(root, group, own<<10)); group == "/" {
				break
			}
		}
	}
	return limit
}

// addressLimit returns the process's limit on address space, or 0 if it has none.
func addressLimit(root fs.FS) int64 {
	bytes, _ := field(root, "proc/self/limits", "Max address space")
	return bytes
}

// cgroupFiles names what one version of cgroups calls the files of its limits and, in
// memory.stat, a limit that it inherits and the memory that cannot be reclaimed.
type cgroupFiles struct {
	mount     string
	limits    []string
	inherited string
	held      []string
}

var (
	cgroup1 = cgroupFiles{"sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, "hierarchical_memory_limit", []string{"total_rss", "total_shmem"}}
	// Past memory.high a process is not killed, but without swap it all but stops.
	cgroup2 = cgroupFiles{"sys/fs/cgroup", []string{"memory.max", "memory.high"}, "", []string{"anon", "shmem"}}
)

// room returns a group's least limit, less what processes other than this one hold.
func (c cgroupFiles) room(root fs.FS, group string, own int64) Limit {
	dir, limit, others := path.Join(c.mount, group)+"/", none, -own
	for _, name := range c.held {
		bytes, _ := field(root, dir+"memory.stat", name)
		others += bytes
	}
	count := func(bytes int64, name string) {
		limit = limit.Or(Limit{Bytes: max(bytes-max(others, 0), 0), Origin: "the cgroup's " + name})
	}
	for _, name := range c.limits {
		if bytes, err := strconv.ParseInt(strings.TrimSpace(read(root, dir+name)), 10, 64); err == nil {
			count(bytes, name)
		}
	}
	if bytes, ok := field(root, dir+"memory.stat", c.inherited); ok {
		count(bytes, c.inherited)
	}
	return limit
}

// read returns a file's text, which is empty if the system has no such file.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

// field returns the number that follows key on one of a file's lines.
func field(root fs.FS, name, key string) (int64, bool) {
	for line := range strings.Lines(read(root, name)) {
		if rest, ok := strings.CutPrefix(line, key); ok && strings.IndexAny(rest, " \t") == 0 {
			n, err := strconv.ParseInt(append(strings.Fields(rest), "")[0], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
