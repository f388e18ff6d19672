<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>01142cam  2200301 a 4500</leader>
    <controlfield tag="001">92005291</controlfield>
    <controlfield tag="005">20260102030405.0</controlfield>
    <controlfield tag="008">260102s2026    cau a  j      000 0 eng  </controlfield>
    <datafield tag="020" ind1=" " ind2=" "><subfield code="a">0000000000 :</subfield></datafield>
    <datafield tag="082" ind1="0" ind2="0"><subfield code="a">633.54</subfield><subfield code="2">20</subfield></datafield>
    <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Fibre Society,</subfield></datafield>
    <datafield tag="245" ind1="1" ind2="4"><subfield code="a">The growing of jute :</subfield><subfield code="b">a guide /</subfield></datafield>
    <datafield tag="260" ind1=" " ind2=" "><subfield code="a">Dundee :</subfield><subfield code="c">c2026.</subfield></datafield>
    <datafield tag="300" ind1=" " ind2=" "><subfield code="a">1 v. :</subfield><subfield code="c">26 cm.</subfield></datafield>
    <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Jute</subfield><subfield code="x">Cultivation.</subfield></datafield>
  </record>
</collection>
