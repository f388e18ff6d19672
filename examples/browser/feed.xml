<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="feed.xsl"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <!-- The one line that keeps this feed readable in a browser without XSLT. Feed readers ignore it. -->
  <script xmlns="http://www.w3.org/1999/xhtml" src="jute.browser.js"/>
  <title>Notes from the allotment</title>
  <subtitle>What was sown, tied up and dug out this year</subtitle>
  <id>urn:example:allotment</id>
  <updated>2026-09-14T08:00:00Z</updated>
  <author><name>The allotment society</name></author>
  <entry>
    <title>Tying in the tomatoes</title>
    <id>urn:example:allotment:2</id>
    <link href="https://example.org/tomatoes"/>
    <updated>2026-06-02T08:00:00Z</updated>
    <category term="twine"/>
    <category term="greenhouse"/>
    <summary type="html">A loose &lt;em&gt;figure of eight&lt;/em&gt; leaves the stem room to thicken.</summary>
  </entry>
  <entry>
    <title>Sacks for the potato harvest</title>
    <id>urn:example:allotment:3</id>
    <link href="https://example.org/potatoes"/>
    <updated>2026-09-14T08:00:00Z</updated>
    <category term="storage"/>
    <summary>Hessian lets them breathe. Keep them dark, dry &amp; below 10 °C.</summary>
  </entry>
  <entry>
    <title>A frame for the runner beans</title>
    <id>urn:example:allotment:1</id>
    <link href="https://example.org/beans"/>
    <updated>2026-04-20T08:00:00Z</updated>
    <category term="twine"/>
    <summary>Eight canes and one ball of twine, which goes on the compost with the vines.</summary>
  </entry>
</feed>
