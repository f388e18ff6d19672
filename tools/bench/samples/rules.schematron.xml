<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <title>Orders</title>
  <ns prefix="o" uri="urn:example:order"/>
  <let name="most" value="1750000"/>
  <phase id="quick"><active pattern="totals"/></phase>
  <pattern id="totals">
    <rule abstract="true" id="priced"><assert test="@price &gt; 0" diagnostics="price"><name/> needs a price</assert></rule>
    <rule context="o:line"><extends rule="priced"/><report test="@price &gt; $most">Over <value-of select="$most"/></report></rule>
  </pattern>
  <diagnostics><diagnostic id="price">Found <value-of select="@price"/></diagnostic></diagnostics>
</schema>
