package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// guard decides who may ask.
type guard struct {
	// token is the digest of the bearer token, or nil. Digests are compared so
	// that the time taken does not tell the token's length.
	token     *[sha256.Size]byte
	checkHost bool
	hosts     []string
}

func newGuard(config Config, address net.Addr) *guard {
	if config.Token != "" {
		return &guard{token: new(sha256.Sum256([]byte(config.Token)))}
	}
	g := &guard{checkHost: isLoopback(address)}
	for _, host := range config.Hosts {
		g.hosts = append(g.hosts, hostName(host))
	}
	return g
}

func isLoopback(address net.Addr) bool {
	tcp, ok := address.(*net.TCPAddr)
	return ok && tcp.IP.IsLoopback()
}

func (g *guard) admit(r *http.Request, public bool) error {
	if g.checkHost && !g.answersTo(hostName(r.Host)) {
		return refusal(http.StatusForbidden, "this server does not answer to the host %q: allow that host, or set a token", r.Host)
	}
	if g.token == nil || public {
		return nil
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return refusal(http.StatusUnauthorized, "this server needs a token: send the header Authorization: Bearer TOKEN")
	}
	if given := sha256.Sum256([]byte(strings.TrimSpace(token))); subtle.ConstantTimeCompare(given[:], g.token[:]) != 1 {
		return refusal(http.StatusUnauthorized, "wrong token")
	}
	return nil
}

func (g *guard) answersTo(name string) bool {
	// Only programs send no host at all, as some health checks do over HTTP/1.0.
	if name == "" || name == "localhost" || strings.HasSuffix(name, ".localhost") || slices.Contains(g.hosts, name) {
		return true
	}
	ip, err := netip.ParseAddr(name)
	return err == nil && ip.IsLoopback()
}

// hostName returns a host without its port, brackets or final dot, in lower case.
func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}
