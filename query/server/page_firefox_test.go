package server_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/query/server"
)

// firefox is driven by its own protocol, Marionette, whose messages are JSON after their length.
type firefox struct {
	t    *testing.T
	conn net.Conn
	in   *bufio.Reader
}

// firefoxSettings keep the browser from reaching anything but the test's own servers.
const firefoxSettings = `user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("network.trr.mode", 5);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
`

func startFirefox(t *testing.T) *firefox {
	path, profile := findBrowser(t, "CKS_FIREFOX", "firefox", "firefox-esr"), t.TempDir()
	must(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxSettings), 0o600))
	program := exec.Command(path, "--headless", "--marionette", "--no-remote", "--profile", profile)
	program.Env = append(os.Environ(), "HOME="+profile)
	must(t, program.Start())
	f := &firefox{t: t}
	t.Cleanup(func() {
		defer time.AfterFunc(20*time.Second, func() { _ = program.Process.Kill() }).Stop()
		if f.conn != nil {
			defer f.conn.Close()
			f.send("Marionette:Quit", "{}")
		}
		_ = program.Wait() // a killed program has an error, and nothing more to tell
	})
	eventually(t, "Firefox listens", func() bool {
		if port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort")); len(port) > 0 {
			f.conn, _ = net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return f.conn != nil
	})
	must(t, f.conn.SetDeadline(time.Now().Add(5*time.Minute)))
	f.in = bufio.NewReader(f.conn)
	f.receive() // its greeting
	f.call("WebDriver:NewSession", "{}")
	return f
}

func (f *firefox) send(command, parameters string) {
	message := fmt.Sprintf(`[0,1,%q,%s]`, command, parameters)
	_, err := fmt.Fprintf(f.conn, "%d:%s", len(message), message)
	must(f.t, err)
}

func (f *firefox) receive() []byte {
	var length int
	_, err := fmt.Fscanf(f.in, "%d:", &length)
	must(f.t, err)
	message := make([]byte, length)
	_, err = io.ReadFull(f.in, message)
	must(f.t, err)
	return message
}

// call returns a command's result as JSON.
func (f *firefox) call(command, parameters string) string {
	f.send(command, parameters)
	var reply [4]json.RawMessage
	if must(f.t, json.Unmarshal(f.receive(), &reply)); string(reply[2]) != "null" {
		f.t.Fatalf("%s %s: %s", command, parameters, reply[2])
	}
	return string(reply[3])
}

func (f *firefox) await(expression string) {
	eventually(f.t, expression, func() bool {
		return f.call("WebDriver:ExecuteScript", fmt.Sprintf(`{"script":%q}`, "return Boolean("+expression+")")) == `{"value":true}`
	})
}

func (f *firefox) sees(text string) {
	f.await(fmt.Sprintf(`document.querySelector("main").ariaBusy === "false" && document.querySelector("main").innerText.includes(%q)`, text))
}

// press takes WebDriver's characters for the keys that have none.
func (f *firefox) press(keys string) {
	var actions []string
	for _, key := range keys {
		actions = append(actions, fmt.Sprintf(`{"type":"keyDown","value":"%c"},{"type":"keyUp","value":"%[1]c"}`, key))
	}
	f.call("WebDriver:PerformActions", `{"actions":[{"type":"key","id":"keys","actions":[`+strings.Join(actions, ",")+`]}]}`)
}

func TestPageInFirefox(t *testing.T) {
	const enter, right, down = "\ue007", "\ue014", "\ue015"
	site, f := start(t, firm(t), server.Config{}), startFirefox(t)
	for _, view := range mainViews {
		f.call("WebDriver:Navigate", fmt.Sprintf(`{"url":%q}`, site.url+"/"+view.search))
		f.sees(view.text)
		f.await(`[...document.querySelectorAll(".frame")].every(e => !e.checkVisibility() || e.querySelector('text[display="inline"]').getBBox().width > 0)`)
	}
	f.await(`(document.getElementById("node").focus(), true)`)
	f.press("quin")
	f.await(`document.querySelector("#node-suggestions:not([hidden]) li")`)
	f.press(down + enter)
	f.sees("Quin Snow 1 is number 1 of the 5 key-members.")
	f.await(`(document.querySelector("#picture-frame a").focus(), true)`)
	f.press(right)
	f.sees("Quin Snow 2 (q2): key-member")
	f.press(enter)
	f.sees("Quin Snow 2 is number 2")
	f.await(`(history.back(), true)`)
	f.await(`location.search === "?node=q1" && document.activeElement.getAttribute("href") === "?node=q2"`)
}
