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
// of what the machine has available and what its cgroups have left. Only Linux
// tells; elsewhere there is no limit.
func Available() Limit { return available(os.DirFS("/")) }

func available(root fs.FS) Limit {
	limit := none
	own, _ := field(root, "proc/self/status", "RssAnon:")
	if free, ok := field(root, "proc/meminfo", "MemAvailable:"); ok {
		limit = Limit{Bytes: (free + own) << 10, Origin: "the machine's available memory"}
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
			if room, ok := files.room(root, group, own<<10); ok && room < limit.Bytes {
				limit = Limit{Bytes: room, Origin: "the cgroup"}
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// cgroupFiles names what one version of cgroups calls its limit and, in
// memory.stat, the memory that cannot be reclaimed.
type cgroupFiles struct {
	mount, limit string
	held         []string
}

var (
	cgroup1 = cgroupFiles{"sys/fs/cgroup/memory", "memory.limit_in_bytes", []string{"total_rss", "total_shmem"}}
	cgroup2 = cgroupFiles{"sys/fs/cgroup", "memory.max", []string{"anon", "shmem"}}
)

// room returns a group's limit, less what processes other than this one hold.
func (c cgroupFiles) room(root fs.FS, group string, own int64) (int64, bool) {
	dir := path.Join(c.mount, group)
	limit, err := strconv.ParseInt(strings.TrimSpace(read(root, dir+"/"+c.limit)), 10, 64)
	others := -own
	for _, name := range c.held {
		bytes, _ := field(root, dir+"/memory.stat", name)
		others += bytes
	}
	return max(limit-max(others, 0), 0), err == nil
}

// read returns a file's text, which is empty if the system has no such file.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

// field returns the number that follows key on one of a file's lines.
func field(root fs.FS, name, key string) (int64, bool) {
	for line := range strings.Lines(read(root, name)) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == key {
			n, err := strconv.ParseInt(words[1], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
