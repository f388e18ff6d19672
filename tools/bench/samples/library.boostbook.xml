<?xml version="1.0" encoding="UTF-8"?>
<library name="Ring" dirname="ring" id="ring" last-revision="$Date: 2026-01-02 03:04:05 +0000 (Fri, 02 Jan 2026) $">
  <libraryinfo>
    <author><firstname>The</firstname><surname>Project</surname></author>
    <copyright><year>2026</year><holder>The project</holder></copyright>
    <librarypurpose>A buffer of fixed size</librarypurpose>
    <librarycategory name="category:containers"/>
  </libraryinfo>
  <title>Boost.Ring</title>
  <section id="ring.intro">
    <title>Introduction</title>
    <para>A <classname>boost::ring</classname> from <headername>boost/ring.hpp</headername> overwrites its oldest
      element.<footnote><para>See <functionname>boost::make_ring</functionname>.</para></footnote></para>
    <programlisting language="c++">for (int i = 0; i &lt; 3; ++i) ring.push("a"); // wraps</programlisting>
    <note><para>It never allocates: see <xref linkend="ring.costs"/>.</para></note>
    <table id="ring.costs"><title>Costs</title>
      <tgroup cols="2"><thead><row><entry>Call</entry><entry>Time</entry></row></thead>
        <tbody><row><entry><methodname>boost::ring::push</methodname></entry><entry>O(1)</entry></row></tbody></tgroup>
    </table>
  </section>
  <library-reference>
    <header name="boost/ring.hpp">
      <macro name="BOOST_RING_CHECK" kind="functionlike"><macro-parameter name="x"/><purpose>Checks a ring</purpose></macro>
      <namespace name="boost">
        <enum name="overflow"><enumvalue name="drop"/><enumvalue name="fail"><default>2</default></enumvalue></enum>
        <class name="ring">
          <template>
            <template-type-parameter name="T"/>
            <template-nontype-parameter name="N"><type>std::size_t</type><default>16</default></template-nontype-parameter>
          </template>
          <inherit access="private"><type>noncopyable</type></inherit>
          <purpose>Holds the last <code>N</code> values.</purpose>
          <typedef name="value_type"><type>T</type></typedef>
          <constructor specifiers="explicit">
            <parameter name="policy"><paramtype><enumname>overflow</enumname></paramtype><default>drop</default></parameter>
            <postconditions><simpara><code>empty()</code></simpara></postconditions>
          </constructor>
          <destructor><effects><simpara>Destroys each element.</simpara></effects></destructor>
          <method-group name="modifiers">
            <method name="push">
              <type>void</type><parameter name="value"><paramtype>const T &amp;</paramtype></parameter>
              <throws><simpara>Nothing.</simpara></throws>
            </method>
            <overloaded-method name="front">
              <signature><type>T &amp;</type></signature><signature cv="const"><type>const T &amp;</type></signature>
              <returns><simpara>The oldest element.</simpara></returns>
            </overloaded-method>
          </method-group>
        </class>
        <function name="make_ring">
          <template><template-type-parameter name="T"/></template>
          <type><classname>ring</classname>&lt;T&gt;</type><parameter name="first"><paramtype>T</paramtype></parameter>
          <purpose>Makes a ring of one element.</purpose>
        </function>
      </namespace>
    </header>
  </library-reference>
</library>
