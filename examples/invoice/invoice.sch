<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3">
  <ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/>
  <let name="limit" value="15"/>
  <pattern>
    <rule context="line[@price castable as xs:decimal]">
      <let name="total" value="xs:decimal(@quantity) * xs:decimal(@price)"/>
      <assert id="over-limit" test="$total &lt;= $limit">The line comes to <value-of select="$total"/>.</assert>
      <report id="small-order" role="warning" test="@quantity &lt; 3">Packing costs more than this.</report>
    </rule>
  </pattern>
</schema>
