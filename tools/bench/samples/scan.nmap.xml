<nmaprun scanner="nmap" args="nmap -sV 192.0.2.1" start="1767323045" startstr="Fri Jan  2 03:04:05 2026" version="7.93">
  <scaninfo type="syn" protocol="tcp" numservices="1000" services="1-1000"/>
  <verbose level="0"/><debugging level="0"/>
  <host>
    <status state="up" reason="echo-reply"/><address addr="192.0.2.10" addrtype="ipv4"/>
    <hostnames><hostname name="b.example" type="PTR"/></hostnames>
    <ports>
      <extraports state="closed" count="998"><extrareasons reason="resets" count="998"/></extraports>
      <port protocol="tcp" portid="22"><state state="open" reason="syn-ack"/><service name="ssh" product="OpenSSH" version="9.2"/></port>
      <port protocol="tcp" portid="80"><state state="filtered" reason="no-response"/><script id="title" output="A &amp; B"/></port>
    </ports>
    <uptime seconds="1750000" lastboot="Fri Dec 12 2025"/><distance value="2"/>
  </host>
  <host><status state="down" reason="no-response"/><address addr="192.0.2.9" addrtype="ipv4"/></host>
  <runstats><finished time="1767323050" timestr="Fri Jan  2 03:04:10 2026" summary="Done"/><hosts up="1" down="1" total="2"/></runstats>
</nmaprun>
