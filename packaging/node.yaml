# A Wayside node. Each key is an option of `wayside node --help`.
# After a change: sudo systemctl restart wayside; journalctl -u wayside

## Clients

# Until this is set, only this machine can use the proxy. On a mesh, give the address that all
# stations share. Clients with public addresses are refused either way.
#listen: 0.0.0.0
#port: 3128

## Storage

data: /var/cache/wayside
#disk: 1GB

# In memory: documents, and all that connections and transfers may hold beside them.
#cache: 64MB
#buffers: 96MB

# It wears an SD card, and records what people read.
#access-log: /var/log/wayside/access.log

## The mesh

# Unique in the mesh. By default it is made from the host name.
#id: north

# The same on every node. docs/choosing.md recommends this one; the default is fuzzy.
#scheme: adaptive

# Every node has the same key. docs/install.md says how to make and copy it.
#mesh-key: /etc/wayside/mesh.key
#peer-listen: 10.0.0.3

# Find neighbours by mDNS, within so many metres, or list those that are one radio hop away.
#discover: true
#discover-range: 150
#peer:
#  - 10.0.0.2:3129

# Where this station stands, so that documents can be sent ahead of clients that move.
#lat-lon: 41.8781,-87.6298

# For a station that reaches the internet only through other stations.
#no-uplink: true

## The uplink

# Keep packages for good, and always check their indexes; see docs/recipes.md.
#recipe:
#  - apt=*
#  - pypi=pypi.example.org,files.example.org

#uplink-rate: 2Mbit

# Cache HTTPS for the hosts in this file from `wayside ca`; see docs/https.md.
#site-ca: /etc/wayside/site.pem

# On a metered uplink, fetch nothing before a client asks for it.
#no-fetch-ahead: true

## The dashboard, admin API and metrics

# They are on 127.0.0.1:3130. On any other address they need a token.
#admin-listen: 10.0.0.3
#admin-token-file: /etc/wayside/admin-token
