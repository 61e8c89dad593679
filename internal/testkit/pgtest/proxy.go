//go:build unix

package pgtest

import (
	"fmt"
	"io"
	"net"
	"strings"
	"sync/atomic"

	"priori/internal/testkit"
)

// Proxy stands before a cluster on loopback, and can go silent as a firewall or a frozen host does.
type Proxy struct {
	// URL is the cluster's, by way of the proxy.
	URL string
	// era is even while the proxy passes data on. A connection does so only in the era that it was made in.
	era atomic.Int64
}

// Proxy starts one, which lasts until the test ends.
func (c *Cluster) Proxy() *Proxy {
	c.t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	testkit.Must(c.t, err)
	c.t.Cleanup(func() { listener.Close() })
	cluster := fmt.Sprint("127.0.0.1:", c.port)
	p := &Proxy{URL: strings.Replace(c.URL, cluster, listener.Addr().String(), 1)}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go p.relay(client, cluster)
		}
	}()
	return p
}

// Silence has the proxy accept connections and say nothing, on those and on the ones that it has.
func (p *Proxy) Silence() { p.era.Add(1) }

// Resume makes new connections work again. The old ones stay silent for good.
func (p *Proxy) Resume() { p.era.Add(1) }

func (p *Proxy) relay(client net.Conn, cluster string) {
	defer client.Close()
	server, err := net.Dial("tcp", cluster)
	if err != nil {
		return
	}
	defer server.Close()
	era := p.era.Load()
	go io.Copy(gate{p, era, client}, server)     //nolint:errcheck // It ends with the connection.
	_, _ = io.Copy(gate{p, era, server}, client) // So does this.
}

// gate drops what is written to it once its connection has gone silent.
type gate struct {
	proxy *Proxy
	era   int64
	to    io.Writer
}

func (g gate) Write(data []byte) (int, error) {
	if g.era%2 == 1 || g.era != g.proxy.era.Load() {
		return len(data), nil
	}
	return g.to.Write(data)
}
