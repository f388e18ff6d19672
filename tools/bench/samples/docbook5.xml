<book xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.0" xml:lang="en">
  <info>
    <title>Keeping Bees</title>
    <author><orgname>The Hive Club</orgname></author>
    <copyright><year>2024</year><holder>The Hive Club</holder></copyright>
  </info>
  <chapter xml:id="start" status="draft">
    <title>Starting</title>
    <para>Read <xref linkend="tools"/> and <link xlink:href="more.html">more</link> <emphasis role="bold">first</emphasis>.</para>
    <orderedlist numeration="arabic" spacing="compact">
      <listitem><para>Buy a hive.<footnote><para>Or build one.</para></footnote></para></listitem>
      <listitem><para>Find a <glossterm>swarm</glossterm>.<indexterm><primary>swarm</primary></indexterm></para></listitem>
    </orderedlist>
    <section xml:id="tools">
      <title>Tools</title>
      <table frame="all">
        <title>Prices</title>
        <tgroup cols="2">
          <colspec colname="a" colnum="1"/>
          <thead><row><entry align="left">Tool</entry><entry>Price</entry></row></thead>
          <tbody><row><entry morerows="0">Smoker</entry><entry>30</entry></row></tbody>
        </tgroup>
      </table>
      <figure>
        <title>A frame</title>
        <mediaobject><imageobject><imagedata fileref="frame.png" scalefit="1"/></imageobject></mediaobject>
      </figure>
      <programlisting language="sh" linenumbering="numbered">weigh <replaceable>hive</replaceable></programlisting>
      <note><para>Wear a veil.</para></note>
    </section>
  </chapter>
  <glossary><glossentry><glossterm>swarm</glossterm><glossdef><para>Bees on the move.</para></glossdef></glossentry></glossary>
</book>
